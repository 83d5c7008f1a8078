// Whether the maximum-likelihood estimate exists.
import type { Vector } from '../../../../numeric/vector'
import type { StandardFamily } from '../distributions/standard'
import type { LifetimeSpecification } from './specification'
import type { LifetimeTerms } from './terms'

const remedy = 'Add data, or choose the exponential distribution, whose shape is fixed.'

/** A bound that is only the edge of the row's window says nothing, and so counts as open. */
function informativeLower({ lower, width, window }: LifetimeTerms, i: number): number {
  return window && width[i] > 0 && lower[i] === window.lower[i] ? -Infinity : lower[i]
}

function informativeUpper({ upper, width, window }: LifetimeTerms, i: number): number {
  return window && width[i] > 0 && upper[i] === window.upper[i] ? Infinity : upper[i]
}

/** Two mean inspection times this close are equal but for rounding. */
const meanTolerance = 1e-12

/** Why the likelihood has no unique maximum, with a remedy, where the times alone show it. */
export function whyNoMaximum(
  terms: LifetimeTerms,
  { distribution, prior, intercept }: LifetimeSpecification,
): string | undefined {
  const { weights } = terms
  let latestLower = -Infinity
  let earliestUpper = Infinity
  let bounded = false
  const [left, right] = [0, 1].map(() => ({ weight: 0, total: 0 }))
  for (let i = 0; i < weights.length; i++) {
    const lower = informativeLower(terms, i)
    const upper = informativeUpper(terms, i)
    if (lower > latestLower) latestLower = lower
    if (upper < earliestUpper) earliestUpper = upper
    // No further row could bring back any of the faults below.
    if (bounded && latestLower > earliestUpper) return undefined
    if (lower > -Infinity && upper < Infinity) bounded = true
    else if (lower > -Infinity || upper < Infinity) {
      const side = upper === Infinity ? right : left
      side.weight += weights[i]
      side.total += weights[i] * (side === right ? lower : upper)
    }
  }

  if (earliestUpper === Infinity && !(prior && prior.shape > 1 && latestLower > -Infinity))
    return 'Every time is right-censored: with no event, the likelihood rises without end as lifetimes lengthen. Check which value means the event (“eventValue”), or add units that had it.'
  if (latestLower === -Infinity && !prior)
    return 'Every time is left-censored: with no unit seen before its event, the likelihood rises without end as lifetimes shorten. Check the lower bounds.'
  if (!distribution.ancillary || !intercept) return undefined
  if (latestLower <= earliestUpper)
    return `One and the same lifetime would agree with every row, so the data cannot show how lifetimes vary and the likelihood has no unique maximum. ${remedy}`
  // With one inspection each this is a binary regression on log time, whose slope 1 / sigma must be positive.
  const isOneSample = terms.design.length === 1 && !terms.window
  if (isOneSample && !bounded && left.total / left.weight <= right.total / right.weight + meanTolerance)
    return `Every time is left- or right-censored, and the units found after their event were inspected no later, on average, than the others, so the likelihood has no maximum. ${remedy}`
  return undefined
}

/** Log sigma, or its like for the gamma, in units of the spread of the data. */
export function logSpreadAt({ ancillary }: StandardFamily, point: Vector): number {
  return ancillary ? point[point.length - 1] * (ancillary === 'sigma' ? 1 : -0.5) : 0
}

/** Beyond these values of `logSpreadAt`, the spread is taken to be tending to infinity or to zero. */
const largestLogSpread = 8
const leastLogSpread = { sigma: -20, shape: -11 }
/** A location this near a row's interval counts as inside it. */
const boundTolerance = 1e-9

/** Why there is no maximum, where it shows only as the iterates diverge. */
export function whyDiverging(
  terms: LifetimeTerms,
  { distribution }: LifetimeSpecification,
  point: Vector,
): string | undefined {
  if (!distribution.ancillary) return undefined
  const logSpread = logSpreadAt(distribution, point)
  if (logSpread > largestLogSpread)
    return `The spread of the lifetimes grows without end, so the likelihood has no maximum. ${remedy}`
  const agrees = (_: number, i: number): boolean => {
    const location = terms.design.locationAt(point, i)
    return (
      location >= informativeLower(terms, i) - boundTolerance && location <= informativeUpper(terms, i) + boundTolerance
    )
  }
  if (logSpread < leastLogSpread[distribution.ancillary] || terms.weights.every(agrees))
    return 'The model can give every row a lifetime that agrees with it exactly, so the data cannot show how lifetimes vary and the likelihood has no unique maximum. Remove covariates, or add data.'
  return undefined
}
