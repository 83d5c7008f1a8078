// One pass over the spans, and the EM step. A node is the cumulative hazard between two atoms; node 0 is fixed at 0.
import { runKernel } from '../../../numeric/kernels/machine'
import { asIntegers, Workspace, type Arrays } from '../../../numeric/kernels/workspace'
import type { Vector } from '../../../numeric/vector'
import { accumulate, type Spans } from './atoms'

export interface State {
  hazards: Vector
  value: number
  /** In each atom's hazard. At the maximum it is 0 where the hazard is positive, and at most 0 elsewhere. */
  gradient: Vector
  /** Per span: φ′, which is the odds of outliving it. */
  odds: Vector
}

/** Arrays with an entry for each span, and for each atom or node. */
const bySpan = ['first', 'end', 'weights', 'odds', 'from', 'to', 'bends'] as const
const byAtom = ['survivors', 'hazards', 'gradient', 'target', 'atoms', 'links', 'counts'] as const
type Part = (typeof bySpan)[number] | (typeof byAtom)[number] | 'scratch'

/** One curve's spans in the kernels' memory. */
export interface Bench {
  arrays: Arrays<Part>
  at: Record<Part, number>
  size: number
  /** Runs a kernel of passes.as.ts on the spans, and the arrays named. */
  run(kernel: string, ...parts: Part[]): number
}

const workspaces = new WeakMap<Spans, Workspace<Part>>()

function workspaceOf({ first, end, weights, survivors }: Spans): Workspace<Part> {
  const lengths = { scratch: 7 * (survivors.length + 2) } as Record<Part, number>
  for (const part of bySpan) lengths[part] = weights.length
  for (const part of byAtom) lengths[part] = survivors.length + 2
  return new Workspace(lengths, (arrays) => {
    asIntegers(arrays.first).set(first)
    asIntegers(arrays.end).set(end)
    arrays.weights.set(weights)
    arrays.survivors.set(survivors)
  })
}

/** Lays out the spans, and as much of a state as is given. */
export function benchOf(spans: Spans, { hazards, gradient, odds }: Partial<State>): Bench {
  const workspace = workspaces.get(spans) ?? workspaceOf(spans)
  workspaces.set(spans, workspace)
  const [arrays, { at }, size] = [workspace.enter(), workspace, spans.survivors.length]
  if (hazards) arrays.hazards.set(hazards)
  if (gradient) arrays.gradient.set(gradient)
  if (odds) arrays.odds.set(odds)
  const shared = [spans.weights.length, size, at.first, at.end, at.weights, at.scratch]
  return { arrays, at, size, run: (kernel, ...parts) => runKernel(kernel, ...shared, ...parts.map((part) => at[part])) }
}

/** The state at the hazards that are on the bench. */
export function stateOn({ arrays, size, run }: Bench): State {
  const value = run('curveEvaluate', 'hazards', 'gradient', 'odds', 'survivors')
  const [hazards, gradient] = [arrays.hazards.slice(0, size), arrays.gradient.slice(0, size)]
  return { hazards, value, gradient, odds: arrays.odds.slice() }
}

export function evaluate(spans: Spans, hazards: Vector): State {
  return stateOn(benchOf(spans, { hazards }))
}

/** Self-consistency: each atom's expected events over its expected number at risk, a cutoff's unseen units included. */
export function emStep(spans: Spans, state: State): Vector {
  const { arrays, size, run } = benchOf(spans, state)
  run('curveEmStep', 'hazards', 'gradient', 'odds', 'target')
  return arrays.target.slice(0, size)
}

/** The exact maximum when every span is one atom, which is Kaplan-Meier's; otherwise a start, from evenly shared events. */
export function productLimit({ first, end, weights, survivors }: Spans): Vector {
  const [events, later] = [0, 1].map(() => new Float64Array(survivors.length + 1))
  for (let i = 0; i < weights.length; i++) {
    if (weights[i] < 0) continue
    const length = end[i] - first[i]
    events[first[i]] += weights[i] / length
    events[end[i]] -= weights[i] / length
    if (length === 1) continue
    later[first[i]] += weights[i] / 2
    later[end[i] - 1] -= weights[i] / 2
  }
  accumulate(events)
  accumulate(later)
  return survivors.map((known, j) => Math.log1p(Math.max(events[j], 1e-9) / (known + later[j] || 1)))
}
