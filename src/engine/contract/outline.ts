import { abilitiesOf, type Abilities } from '../em/settings'
import { canBootstrap } from '../inference/bootstrap'
import type { Estimand } from '../inference/estimand'
import type { Problem } from './problem'

/** What the form needs to know of a problem: which options apply, and whether a fit is quick. */
export interface Outline extends Abilities {
  /** As `Likelihood.size`. */
  size: number
  /** How many are made unless the user says. */
  starts: number
  bootstrap: boolean
  nonparametric?: boolean
  /** Those that are known so far. */
  estimands: Estimand[]
}

export function outlineOf(problem: Problem): Outline {
  const { likelihood, estimands, nonparametric } = problem
  return {
    ...abilitiesOf(likelihood),
    size: likelihood.size,
    starts: likelihood.maxima?.restarts?.count ?? 1,
    bootstrap: canBootstrap(problem),
    nonparametric: nonparametric !== undefined,
    estimands,
  }
}
