import { isAtBound, valueAt } from '../../../../inference/estimand'
import { norm, type Vector } from '../../../../numeric/vector'
import type { ReferenceGrid } from '../../../../regression/reference-grid'
import type { Warning } from '../../../../result/refusal'
import type { Estimate } from '../../../../result/result'
import { listed, quoted } from '../../../../result/words'
import { varianceEstimands } from '../estimands'
import type { LinearMixedModel } from '../likelihood/model'
import { blockOf } from '../likelihood/solver/blocks'

/** In residual SDs. A larger SD of any grouping but the first earns the warning of rounding. */
const largestRelativeSd = 2000

export function aliasedWarnings(aliased: Estimate[], { nesting }: ReferenceGrid): Warning[] {
  if (aliased.length === 0) return []
  const [verb, subject] = aliased.length === 1 ? ['was', 'it is'] : ['were', 'each is']
  const names = listed(aliased.map(({ name }) => quoted(name)))
  const message = `${names} ${verb} dropped, because ${subject} a combination of earlier columns or has no rows. The other coefficients take up whatever it would explain.`
  const nested =
    ' With a nested factor, the outer factor’s coefficients compare single inner levels. To compare its own levels, read the tests of terms and ask for its marginal means.'
  return [{ code: 'aliased', message: message + (nesting.incomplete.length > 0 ? nested : '') }]
}

/**
 * Only the first grouping is eliminated by rotations. The others' cross-products lose digits as the square of their SD.
 */
export function roundingWarnings({ solver, coordinates }: LinearMixedModel, point: Vector): Warning[] {
  const relativeFactor = coordinates.relativeFactor(point)
  const illConditioned = solver.reduced.others.filter((component) =>
    blockOf(relativeFactor, component).some((row) => norm(row) > largestRelativeSd),
  )
  if (illConditioned.length === 0) return []
  const names = listed(illConditioned.map(({ grouping }) => quoted(grouping.name)))
  const message = `The groups of ${names} differ by thousands of residual SDs, so rounding may spoil standard errors and degrees of freedom. Groups so far apart gain nothing from pooling: fit them as fixed effects.`
  return [{ code: 'rounding', message }]
}

/** A singular D shows as a zero on the diagonal of Λ, even where no single variance or correlation is at its bound. */
export function boundaryWarnings(mixed: LinearMixedModel, point: Vector): Warning[] {
  const relativeFactor = mixed.coordinates.relativeFactor(point)
  const singular = mixed.solver.reduced.components.filter((component) =>
    blockOf(relativeFactor, component).some((row, i) => row[i] === 0),
  )
  if (singular.length === 0) return []
  const bound = varianceEstimands(mixed).filter((estimand) => isAtBound(estimand, valueAt(estimand, point)))
  const unnamed = singular.filter(({ grouping }) => !bound.some(({ name }) => name.includes(`[${grouping.name}, `)))
  const fact = listed([
    ...bound.map((estimand) => `${quoted(estimand.label)} is exactly ${valueAt(estimand, point)}`),
    ...unnamed.map(
      ({ grouping }) => `one random effect of ${quoted(grouping.name)} is an exact combination of the others`,
    ),
  ])
  const zeros = bound.filter((estimand) => valueAt(estimand, point) === 0)
  const advice = [
    zeros.length > 0 &&
      'Where an SD is 0, the groups differ no more than chance would make them, and removing that random effect gives the same fit.',
    (zeros.length < bound.length || unnamed.length > 0) &&
      'The data cannot tell these random effects apart. Try uncorrelated effects (||), or drop a random slope.',
  ]
    .filter(Boolean)
    .join(' ')
  const caveat = 'Standard errors take the boundary as known; profile or bootstrap intervals do not.'
  return [{ code: 'boundary', message: `The fit is singular: ${fact}. ${advice} ${caveat}` }]
}
