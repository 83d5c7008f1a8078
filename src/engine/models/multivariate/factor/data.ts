import { arrange } from '../../../latent/normal/arrange/arrange'
import { expectationStep } from '../../../latent/normal/expectation'
import { gaussian, type Gaussian } from '../../../latent/normal/gaussian'
import {
  readMeasurements,
  standardisationOf,
  type Measurements,
  type Standardisation,
} from '../../../latent/normal/measurements'
import { covarianceOf } from '../../../latent/normal/moments'
import { covariancePrior, type CovariancePrior } from '../../../latent/normal/prior'
import { unobservedPairs, type ArrangedRows, type Rows } from '../../../latent/normal/rows'
import { flooredCholesky, identity } from '../../../numeric/matrix'
import { indices } from '../../../numeric/vector'
import { Refusal } from '../../../result/refusal'
import { counted } from '../../../result/words'
import type { Table } from '../../../table/table'
import { collinearity } from '../unrestricted/collinearity'
import { mostColumns, type FactorSettings } from './options'
import type { FactorRotation } from './rotation'

/** The standard errors take two evaluations of the score, and two rotations, for each parameter. */
const mostParameters = 1000

/** The covariances that the data inform, less the parameters that the factors spend on them. */
function degreesOfFreedom(width: number, factors: number, unobserved = 0): number {
  return ((width - factors) ** 2 - width - factors) / 2 - unobserved
}

/** Ledermann's bound. */
export function mostFactors(width: number, unobserved = 0): number {
  return indices(width).findLast((factors) => degreesOfFreedom(width, factors, unobserved) >= 0) ?? 0
}

export interface FactorData {
  data: Measurements
  rows: ArrangedRows
  standardisation: Standardisation
  factors: number
  rotation: FactorRotation
  /** On each uniqueness. */
  prior?: CovariancePrior
  /** The standardised columns' covariance after one EM step from independence, with a zero mean. */
  sampleNormal: Gaussian
  /** Of the test against an unrestricted covariance. */
  df: number
  /** The column of frequencies. */
  count?: string
}

function sampleNormalOf(rows: Rows, standardisation: Standardisation): Gaussian {
  const mean = new Float64Array(rows.width)
  const { moments } = expectationStep(rows, standardisation)(gaussian(mean, identity(rows.width)))
  return gaussian(mean, flooredCholesky(covarianceOf(moments)))
}

export function readFactorData(settings: FactorSettings, table: Table): FactorData {
  const { factors, rotation, count } = settings
  const data = readMeasurements(table, settings, [3, mostColumns])
  const { names, sample } = data
  const standardisation = standardisationOf(data)
  const rows = arrange(data.columns, sample.weights, standardisation)
  const unobserved = unobservedPairs(rows).length
  const most = mostFactors(names.length, unobserved)
  if (factors > most) {
    const qualifier = unobserved > 0 ? `, with ${counted(unobserved, 'pair')} never observed together,` : ''
    const fault = `${names.length} columns${qualifier} can identify at most ${counted(most, 'factor')}, not ${factors}.`
    throw new Refusal('not-identified', `${fault} Ask for fewer factors, or add columns.`, 'factors')
  }
  const parametersOf = (size: number): number => names.length * (size + 2) - (size * (size - 1)) / 2
  if (parametersOf(factors) > mostParameters) {
    const allowed = indices(factors).findLast((size) => parametersOf(size) <= mostParameters) ?? 0
    const fault = `${factors} factors of ${names.length} columns have over ${mostParameters} parameters.`
    throw new Refusal(
      'too-large',
      `${fault} Ask for at most ${counted(allowed, 'factor')}, or use fewer columns.`,
      'factors',
    )
  }
  if (sample.rows.length <= names.length) {
    const fault = `Factor analysis needs more rows than columns, and there are ${counted(sample.rows.length, 'row')} for ${names.length} columns.`
    throw new Refusal('too-few-rows', `${fault} Use fewer columns.`, 'columns')
  }
  const target = {
    subject: 'each uniqueness',
    order: 1,
    names,
    scales: standardisation.scales,
    defaultScale: names.map(() => 1),
  }
  const prior = covariancePrior(settings, target)
  const sampleNormal = sampleNormalOf(rows, standardisation)
  const fault = collinearity(sampleNormal, names)
  if (fault) throw new Refusal('collinear', `${fault} Leave it out.`, 'columns')
  const df = degreesOfFreedom(names.length, factors, unobserved)
  return { data, rows, standardisation, factors, rotation, prior, sampleNormal, df, count }
}
