import type { Derivatives, Likelihood } from '../../../../em/likelihood'
import { addScaled, mirrorLower, zeros, type Matrix } from '../../../../numeric/matrix'
import { difference, type Vector } from '../../../../numeric/vector'
import type { RowContributor, StandardFamily } from '../distributions/standard'
import { sumRows } from './row-sums'
import { standardAndSigmaAt, type LifetimeTerms } from './terms'

/** A log-likelihood of y, with its score and observed information. */
export interface LifetimeDerivatives {
  value: number
  score: Vector
  information: Matrix
}

/** One pass over the terms, ignoring truncation. `contributor` replaces the standard distribution's own rows. */
export function untruncatedDerivatives(
  terms: LifetimeTerms,
  family: StandardFamily,
  point: Vector,
  contributor?: RowContributor,
): LifetimeDerivatives {
  const last = terms.design.length
  const { standard, sigma } = standardAndSigmaAt(family, point)
  const sums = sumRows(terms, contributor ?? standard, point, 1 / sigma)
  const unit = (index: number): number => (index < last ? sigma : 1)
  const score = point.map((_, j) => sums[2 + j] / unit(j))
  const information = zeros(point.length)
  for (let j = 0, cell = 3 + last; j < point.length; j++)
    for (let k = 0; k <= j; k++) information[j][k] = sums[cell++] / (unit(j) * unit(k))
  // The density of an exact y is that of z, over sigma.
  if (family.ancillary === 'sigma') score[last] -= sums[1]
  return { value: sums[0] - sums[1] * Math.log(sigma), score, information: mirrorLower(information) }
}

/** Truncation divides each row's probability by that of its window. */
export function conditionOnWindows(
  terms: LifetimeTerms,
  expandOne: (terms: LifetimeTerms) => LifetimeDerivatives,
): LifetimeDerivatives {
  const seen = expandOne(terms)
  if (!terms.window) return seen
  const window = expandOne({ ...terms, ...terms.window })
  return {
    value: seen.value - window.value,
    score: difference(seen.score, window.score),
    information: addScaled(seen.information, window.information, -1),
  }
}

export function truncatedDerivatives(terms: LifetimeTerms, family: StandardFamily, point: Vector): LifetimeDerivatives {
  return conditionOnWindows(terms, (some) => untruncatedDerivatives(some, family, point))
}

/** Remembers the last few passes, since a step looks ahead to a point that the driver then asks about. */
export function cached(compute: (point: Vector) => LifetimeDerivatives): (point: Vector) => LifetimeDerivatives {
  let recent: { point: Vector; derivatives: LifetimeDerivatives }[] = []
  return (point) => {
    const known = recent.find((entry) => entry.point.every((value, i) => value === point[i]))
    if (known) return known.derivatives
    recent = [{ point: point.slice(), derivatives: compute(point) }, ...recent.slice(0, 3)]
    return recent[0].derivatives
  }
}

function totalLogJacobian({ width, weights, logJacobian }: LifetimeTerms): number {
  let total = 0
  if (logJacobian) for (let i = 0; i < width.length; i++) if (width[i] === 0) total += weights[i] * logJacobian(i)
  return total
}

/** What every lifetime likelihood takes from its passes. `stepping` adds the log-likelihood to a map. */
export function likelihoodFromDerivatives(
  terms: LifetimeTerms,
  at: (point: Vector) => LifetimeDerivatives,
): Pick<Likelihood, 'logLikelihood'> &
  Pick<Derivatives, 'score' | 'information'> & {
    stepping(map: (point: Vector) => Vector): Likelihood['emStep']
  } {
  const constant = totalLogJacobian(terms)
  const logLikelihood = (point: Vector): number => at(point).value + constant
  return {
    logLikelihood,
    score: (point) => at(point).score,
    information: (point) => at(point).information,
    stepping: (map) => (point) => ({ logLikelihood: logLikelihood(point), next: map(point) }),
  }
}
