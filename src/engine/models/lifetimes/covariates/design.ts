import { buildDesign, type Design } from '../../../formula/design'
import type { Terms } from '../../../formula/formula'
import { referencesOf, refuseUnusedReferences } from '../../../formula/options'
import { blaming, Refusal } from '../../../result/refusal'
import type { Sample } from '../../../table/rows'
import type { Table } from '../../../table/table'
import type { CovariateSettings } from './options'

export function designOf(formula: Terms, { reference }: CovariateSettings, table: Table, sample: Sample): Design {
  const references = referencesOf(reference)
  const design = blaming('covariates', () => buildDesign(formula, table, sample.rows, references))
  refuseUnusedReferences(references, [design])
  if (design.columns.length === 0)
    throw new Refusal('bad-option', 'The covariates leave nothing to estimate. Keep the intercept.', 'covariates')
  return design
}
