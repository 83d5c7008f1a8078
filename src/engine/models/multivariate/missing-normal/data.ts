import { arrange } from '../../../latent/normal/arrange/arrange'
import { readMeasurements, standardisationOf, type Measurements } from '../../../latent/normal/measurements'
import { covariancePrior } from '../../../latent/normal/prior'
import type { ArrangedRows } from '../../../latent/normal/rows'
import { Refusal } from '../../../result/refusal'
import { counted } from '../../../result/words'
import type { Table } from '../../../table/table'
import type { UnrestrictedSpecification } from '../unrestricted/likelihood'
import type { MissingNormalSettings } from './options'

/** The information matrix grows with the fourth power of this. */
const mostColumns = 40

export interface MissingNormalData {
  data: Measurements
  rows: ArrangedRows
  specification: UnrestrictedSpecification
  imputations: number
  /** The column of frequencies. */
  count?: string
}

export function readMissingNormal(settings: MissingNormalSettings, table: Table): MissingNormalData {
  const data = readMeasurements(table, settings, [2, mostColumns])
  const { names, sample } = data
  const standardisation = standardisationOf(data)
  const target = {
    subject: 'the covariance',
    order: names.length,
    names,
    scales: standardisation.scales,
    defaultScale: names.map(() => 1),
  }
  const prior = covariancePrior(settings, target)
  if (!prior && sample.rows.length <= names.length) {
    const fault = `${counted(sample.rows.length, 'row')} cannot determine the covariance of ${names.length} columns.`
    throw new Refusal('too-few-rows', `${fault} Use fewer columns, or give an inverse-Wishart prior.`, 'columns')
  }
  const rows = arrange(data.columns, sample.weights, standardisation)
  const { imputations, count } = settings
  return { data, rows, specification: { names, standardisation, prior }, imputations, count }
}
