// The log-likelihood and its gradient, in one pass over the terms.
import { runKernel } from '../../../../numeric/kernels/machine'
import { asIntegers, Workspace, type Arrays } from '../../../../numeric/kernels/workspace'
import type { Vector } from '../../../../numeric/vector'
import type { HazardTerms } from '../hazard-terms'

export interface HazardState {
  hazards: Vector
  /** The log-likelihood. */
  value: number
  /** In each interval's hazard. At the maximum it is 0 where the hazard is positive, and at most 0 elsewhere. */
  gradient: Vector
  /** Per term: φ′, which is the odds of surviving its intervals. */
  odds: Vector
}

/** Arrays with an entry for each term, and for each innermost interval or node. */
const byTerm = ['first', 'end', 'weights', 'odds', 'from', 'to', 'edgeWeights'] as const

const byInterval = ['survivors', 'hazards', 'gradient', 'target', 'support', 'adjacentWeights', 'counts'] as const

type HazardArray = (typeof byTerm)[number] | (typeof byInterval)[number] | 'scratch'

/** One curve's terms in the kernels' memory. */
export interface LoadedTerms {
  arrays: Arrays<HazardArray>
  at: Record<HazardArray, number>
  size: number
  /** Runs a kernel of passes.as.ts on the terms, and the arrays named. */
  run(kernel: string, ...names: HazardArray[]): number
}

const workspaces = new WeakMap<HazardTerms, Workspace<HazardArray>>()

function workspaceOf({ first, end, weights, survivors }: HazardTerms): Workspace<HazardArray> {
  const lengths = { scratch: 7 * (survivors.length + 2) } as Record<HazardArray, number>
  for (const name of byTerm) lengths[name] = weights.length
  for (const name of byInterval) lengths[name] = survivors.length + 2
  return new Workspace(lengths, (arrays) => {
    asIntegers(arrays.first).set(first)
    asIntegers(arrays.end).set(end)
    arrays.weights.set(weights)
    arrays.survivors.set(survivors)
  })
}

/** Loads the terms, and as much of a state as is given. */
export function loadTerms(terms: HazardTerms, { hazards, gradient, odds }: Partial<HazardState>): LoadedTerms {
  const workspace = workspaces.get(terms) ?? workspaceOf(terms)
  workspaces.set(terms, workspace)
  const [arrays, { at }, size] = [workspace.enter(), workspace, terms.survivors.length]
  if (hazards) arrays.hazards.set(hazards)
  if (gradient) arrays.gradient.set(gradient)
  if (odds) arrays.odds.set(odds)
  const shared = [terms.weights.length, size, at.first, at.end, at.weights, at.scratch]
  return { arrays, at, size, run: (kernel, ...names) => runKernel(kernel, ...shared, ...names.map((name) => at[name])) }
}

/** The state at the hazards that are loaded. */
export function evaluateLoaded({ arrays, size, run }: LoadedTerms): HazardState {
  const value = run('curveEvaluate', 'hazards', 'gradient', 'odds', 'survivors')
  const [hazards, gradient] = [arrays.hazards.slice(0, size), arrays.gradient.slice(0, size)]
  return { hazards, value, gradient, odds: arrays.odds.slice() }
}

export function evaluate(terms: HazardTerms, hazards: Vector): HazardState {
  return evaluateLoaded(loadTerms(terms, { hazards }))
}
