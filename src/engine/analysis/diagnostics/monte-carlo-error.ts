import { valuesAt, type Estimable } from '../../inference/estimand'
import { Random, streams } from '../../numeric/random'
import { finiteOrNull, indices, standardDeviation, type Vector } from '../../numeric/vector'

const repeats = 20

/**
 * Each estimand's Monte Carlo standard error: the spread of one step repeated at the final sample size,
 * divided by √(1 - rate²) because the noise of earlier steps dies away only at EM's rate.
 */
export function monteCarloErrors(
  { likelihood, estimands }: Estimable,
  maximum: Vector,
  draws: number,
  rate: number,
  seed: number,
): (number | null)[] {
  const random = new Random(seed, streams.monteCarloError)
  const steps = indices(repeats).map(() =>
    valuesAt(estimands, likelihood.completeData?.sampler?.step(maximum, draws, random) ?? maximum),
  )
  return estimands.map((_, index) =>
    finiteOrNull(standardDeviation(steps.map((values) => values[index])) / Math.sqrt(1 - rate ** 2)),
  )
}
