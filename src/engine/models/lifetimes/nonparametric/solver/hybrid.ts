// The hybrid of EM and the iterative convex minorant (ICM) algorithm (Wellner and Zhan 1997, JASA), here in the
// cumulative hazards and followed by a Newton step. ICM maximises a diagonal quadratic model by isotonic regression,
// with a line search (Jongbloed 1998, JCGS), and so finds the support. Newton's step, by conjugate gradients, then
// settles the hazards on it. Each is linear in the terms. A node is the cumulative hazard between two intervals; node 0
// is fixed at 0.
import { roundingErrorOf } from '../../../../em/objective'
import { runKernel } from '../../../../numeric/kernels/machine'
import { asIntegers } from '../../../../numeric/kernels/workspace'
import type { Vector } from '../../../../numeric/vector'
import type { HazardTerms } from '../hazard-terms'
import { emStep } from './em'
import { evaluateLoaded, loadTerms, type HazardState } from './evaluate'

function icmStep(terms: HazardTerms, state: HazardState): { target: Vector; gain: number } {
  const { arrays, size, run } = loadTerms(terms, state)
  const gain = run('curveIcmStep', 'hazards', 'gradient', 'odds', 'target')
  return { target: arrays.target.slice(0, size), gain }
}

/** The gain that the ICM step predicts, to first order. It is zero exactly where the Kuhn-Tucker conditions hold. */
export function predictedGain(terms: HazardTerms, state: HazardState): number {
  return icmStep(terms, state).gain
}

/**
 * The information in the nodes that follow the intervals of the support: a weighted graph's Laplacian, as its edges.
 */
export interface SupportLaplacian {
  /** The intervals whose hazard is positive. */
  support: Int32Array
  /** Between each node and the one before it. */
  adjacentWeights: Vector
  /** The longer edges. */
  from: Int32Array
  to: Int32Array
  edgeWeights: Vector
}

/** Its arrays lie in the kernels' memory, and last only until the next pass. */
export function supportLaplacian(terms: HazardTerms, state: HazardState): SupportLaplacian {
  const { arrays, run } = loadTerms(terms, state)
  run('curveSupport', 'hazards', 'odds', 'support', 'adjacentWeights', 'from', 'to', 'edgeWeights', 'counts')
  const { support, adjacentWeights, from, to, edgeWeights, counts } = arrays
  return {
    support: asIntegers(support).subarray(0, counts[0]),
    adjacentWeights,
    from: asIntegers(from),
    to: asIntegers(to),
    edgeWeights: edgeWeights.subarray(0, counts[1]),
  }
}

function newtonTarget(terms: HazardTerms, state: HazardState): Vector {
  const { support, edgeWeights } = supportLaplacian(terms, state)
  const { arrays, at, size } = loadTerms(terms, state)
  const laplacian = [support.length, edgeWeights.length, at.support, at.adjacentWeights, at.from, at.to, at.edgeWeights]
  arrays.target.set(state.hazards)
  runKernel('curveNewtonStep', ...laplacian, at.scratch, at.gradient, at.target)
  return arrays.target.slice(0, size)
}

/** Halves the step to `target` until the log-likelihood does not fall. Failing that, it stays. */
function lineSearch(terms: HazardTerms, state: HazardState, target: Vector, halvings: number): HazardState {
  for (let length = 1; length >= 2 ** -halvings; length /= 2) {
    const loaded = loadTerms(terms, { hazards: state.hazards })
    loaded.arrays.target.set(target)
    runKernel('curveInterpolate', loaded.size, loaded.at.hazards, loaded.at.target, length)
    const reached = evaluateLoaded(loaded)
    if (reached.value >= state.value - roundingErrorOf(state.value) / 2) return reached
  }
  return state
}

const mostIcmHalvings = 12
const mostNewtonHalvings = 4

/** An EM, an ICM and a Newton step, none of which lowers the log-likelihood. */
export function hybridStep(terms: HazardTerms, state: HazardState): HazardState {
  const afterEm = lineSearch(terms, state, emStep(terms, state), 0)
  const afterIcm = lineSearch(terms, afterEm, icmStep(terms, afterEm).target, mostIcmHalvings)
  return lineSearch(terms, afterIcm, newtonTarget(terms, afterIcm), mostNewtonHalvings)
}
