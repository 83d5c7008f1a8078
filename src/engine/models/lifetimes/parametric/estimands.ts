import { interceptName } from '../../../formula/design'
import { positive, proportion, type Estimand } from '../../../inference/estimand'
import { dot, type Vector } from '../../../numeric/vector'
import { coefficientEstimands } from '../../../regression/coefficients'
import { meanEstimands, type MeansGrid } from '../../../regression/marginal-means'
import { pick } from '../../../table/table'
import type { Scenario } from '../covariates/scenarios'
import { quantileLabel } from '../report/labels'
import type { LifetimeData } from './data'
import { fittedDistributionAt, type FittedDistribution } from './fitted-distribution'
import { cureOdds, populationsAt } from './likelihood/layout'

export interface LifetimeEstimands {
  /** The distribution's own parameters, and the mixing proportions. */
  parameters: Estimand[]
  coefficients: Estimand[]
  timeRatios: Estimand[]
  hazardRatios: Estimand[]
  quantiles: Estimand[]
  survival: Estimand[]
}

/** Sigma, or the gamma's shape, from a population's own point. */
function ancillaryOf({ distribution: { ancillary }, scaling }: LifetimeData, own: Vector): number {
  return ancillary ? scaling.spread * Math.exp(own[own.length - 1]) : 1
}

/** The coefficient of the kept column `j`. The gamma's coordinates give its mean, but its intercept is log(scale). */
function coefficientOf(data: LifetimeData, own: Vector, j: number): number {
  const { scaling, basis, intercept, distribution } = data
  const value = scaling.spread * dot(basis.toOriginal[j], own)
  if (j > 0 || !intercept) return value
  return value + scaling.centre - (distribution.ancillary === 'shape' ? Math.log(ancillaryOf(data, own)) : 0)
}

function populationEstimands(data: LifetimeData, index: number): Estimand[] {
  const { distribution, layout, hasNoCovariates, populations, single, intercept } = data
  const [suffix, tag] = populations > 1 ? [`[${index + 1}]`, `, population ${index + 1}`] : ['', '']
  const of = (
    name: string,
    label: string,
    main: boolean,
    value: (own: Vector) => number,
    signed?: boolean,
  ): Estimand => ({
    name: name + suffix,
    label: label + tag,
    role: main ? 'parameter' : 'derived',
    range: signed ? undefined : positive,
    value: (point) => value(pick(point, layout.populations[index])),
  })
  const natural = distribution.parameters.map(({ name, label, signed, value }, place) =>
    of(
      name,
      label,
      hasNoCovariates ? place < 2 : distribution.ancillary === 'shape',
      (own) => value(coefficientOf(data, own, 0), ancillaryOf(data, own)),
      signed,
    ),
  )
  const unit = distribution.logged ? ' (log time)' : ''
  const share: Estimand = {
    ...of('weight', 'Share', index === 0, () => NaN),
    range: proportion,
    value: (point) => populationsAt(data, layout, point)[index].mixingProportion,
  }
  return [
    populations > 1 && share,
    ...natural.filter(({ name }) => hasNoCovariates || name === `shape${suffix}`),
    intercept &&
      (hasNoCovariates || populations > 1) &&
      of(interceptName, `Intercept${unit}`, !hasNoCovariates && !single, (own) => coefficientOf(data, own, 0), true),
    distribution.ancillary === 'sigma' &&
      of('sigma', `Sigma${unit}`, !hasNoCovariates, (own) => ancillaryOf(data, own)),
  ].filter((estimand) => estimand !== false)
}

/** One for each column of the design that is not aliased. Of two populations, the intercept is the first's. */
export function keptCoefficients(data: LifetimeData): Estimand[] {
  const { layout, basis, design } = data
  const first = (point: Vector): Vector => point.subarray(0, layout.populations[0].length)
  return basis.kept.map((column, j): Estimand => {
    const { name } = design.coefficients[column]
    return { name, label: name, role: 'parameter', value: (point) => coefficientOf(data, first(point), j) }
  })
}

/** On the scale of the linear predictor. */
export function marginalMeans(data: LifetimeData, grid: MeansGrid): Estimand[] {
  return meanEstimands(grid, coefficientEstimands(keptCoefficients(data)))
}

export function estimandsOf(data: LifetimeData, scenarios: Scenario[]): LifetimeEstimands {
  const { distribution, layout, settings, hasNoCovariates, single, populations } = data
  const all = keptCoefficients(data)
  const slopes = all.filter(({ name }) => name !== interceptName)
  const ratios = (kind: string, power: (point: Vector) => number): Estimand[] =>
    (data.intercept ? slopes : []).map(({ name, label, value }) => ({
      name: `${kind}[${name}]`,
      label,
      role: 'derived',
      range: positive,
      value: (point) => Math.exp(power(point) * value(point)),
      logValue: (point) => power(point) * value(point),
    }))
  const cure: Estimand = {
    name: 'cure',
    label: 'Cure fraction',
    role: 'parameter',
    range: proportion,
    value: (point) => cureOdds(layout, point) / (1 + cureOdds(layout, point)),
  }

  const range = distribution.logged ? positive : undefined
  const predictions = (
    list: [name: string, key: number | undefined, label: string, value: (fitted: FittedDistribution) => number][],
  ): Estimand[] =>
    scenarios.flatMap((scenario) => {
      const fittedAt = fittedDistributionAt(data, scenario.values, scenario.offset)
      return list.map(([name, key, label, value]): Estimand => {
        const keys = [key ?? '', scenario.name].filter((part) => part !== '').join(', ')
        return {
          name: keys ? `${name}[${keys}]` : name,
          label: scenario.name ? `${label}, ${scenario.name.replaceAll('=', ' = ')}` : label,
          role: 'derived',
          range: name === 'survival' ? proportion : range,
          value(point) {
            const result = value(fittedAt(point))
            return Number.isFinite(result) ? result : NaN
          },
        }
      })
    })
  const parameters = [
    ...layout.populations.flatMap((_, index) => populationEstimands(data, index)),
    ...(data.cure ? [cure] : []),
  ]
  // A covariate may itself be called "shape" or "sigma".
  const taken = new Set(parameters.map(({ name }) => name))
  const coefficients = (hasNoCovariates ? [] : populations > 1 ? slopes : all).map((one) =>
    taken.has(one.name) ? { ...one, name: `coefficient[${one.name}]` } : one,
  )
  return {
    parameters,
    coefficients,
    timeRatios: distribution.logged ? ratios('timeRatio', () => 1) : [],
    hazardRatios:
      distribution.proportionalHazards && single ? ratios('hazardRatio', (point) => -1 / ancillaryOf(data, point)) : [],
    quantiles: predictions([
      ...[...new Set(settings.quantiles)].map((share): Parameters<typeof predictions>[0][number] => [
        'quantile',
        share,
        quantileLabel(share),
        (fitted) => fitted.quantile(share),
      ]),
      [
        'meanLife',
        undefined,
        data.cure ? 'Mean life of the uncured' : 'Mean life',
        (fitted) => fitted.given(-Infinity, Infinity).mean,
      ],
    ]),
    survival: predictions(
      [...new Set(settings.times)].map((time) => [
        'survival',
        time,
        `Survival at ${time}`,
        (fitted) => Math.exp(fitted.logSurvival(time)),
      ]),
    ),
  }
}
