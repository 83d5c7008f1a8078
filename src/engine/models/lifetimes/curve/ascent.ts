// The steps that take EM to the maximum. The iterative convex minorant (ICM) step finds which atoms carry probability,
// and a Newton step settles their hazards. Each is linear in the spans.
import { roundingErrorOf } from '../../../em/objective'
import { runKernel } from '../../../numeric/kernels/machine'
import { asIntegers } from '../../../numeric/kernels/workspace'
import type { Vector } from '../../../numeric/vector'
import type { Spans } from './atoms'
import { benchOf, emStep, stateOn, type State } from './hazards'

function icmStep(spans: Spans, state: State): { target: Vector; gain: number } {
  const { arrays, size, run } = benchOf(spans, state)
  const gain = run('curveIcmStep', 'hazards', 'gradient', 'odds', 'target')
  return { target: arrays.target.slice(0, size), gain }
}

/** What the ICM step promises. It is zero exactly where the Kuhn-Tucker conditions hold. */
export function promisedGain(spans: Spans, state: State): number {
  return icmStep(spans, state).gain
}

/** The information in the nodes that follow the atoms with probability: a weighted graph's Laplacian, as its edges. */
export interface Support {
  atoms: Int32Array
  /** Between each node and the one before it. */
  links: Vector
  /** The longer edges. */
  from: Int32Array
  to: Int32Array
  bends: Vector
}

/** Its arrays lie in the kernels' memory, and last only until the next pass. */
export function supportOf(spans: Spans, state: State): Support {
  const { arrays, run } = benchOf(spans, state)
  run('curveSupport', 'hazards', 'odds', 'atoms', 'links', 'from', 'to', 'bends', 'counts')
  const { atoms, links, from, to, bends, counts } = arrays
  return {
    atoms: asIntegers(atoms).subarray(0, counts[0]),
    links,
    from: asIntegers(from),
    to: asIntegers(to),
    bends: bends.subarray(0, counts[1]),
  }
}

function newtonTarget(spans: Spans, state: State): Vector {
  const { atoms, bends } = supportOf(spans, state)
  const { arrays, at, size } = benchOf(spans, state)
  const support = [atoms.length, bends.length, at.atoms, at.links, at.from, at.to, at.bends]
  arrays.target.set(state.hazards)
  runKernel('curveNewtonStep', ...support, at.scratch, at.gradient, at.target)
  return arrays.target.slice(0, size)
}

function towards(spans: Spans, state: State, target: Vector, halvings: number): State {
  for (let length = 1; length >= 2 ** -halvings; length /= 2) {
    const bench = benchOf(spans, { hazards: state.hazards })
    bench.arrays.target.set(target)
    runKernel('curveTowards', bench.size, bench.at.hazards, bench.at.target, length)
    const reached = stateOn(bench)
    if (reached.value >= state.value - roundingErrorOf(state.value) / 2) return reached
  }
  return state
}

/** An EM, an ICM and a Newton step, none of which lowers the log-likelihood. */
export function hybridStep(spans: Spans, state: State): State {
  const filled = towards(spans, state, emStep(spans, state), 0)
  const pooled = towards(spans, filled, icmStep(spans, filled).target, 12)
  return towards(spans, pooled, newtonTarget(spans, pooled), 4)
}
