import { rMeasurements, rPlainNames } from '../../../../latent/normal/r-data'
import { hasMissingCells } from '../../../../latent/normal/rows'
import type { FactorData } from '../data'

export function factorsInR({ data, rows, factors, rotation, count }: FactorData): string {
  const fitted = hasMissingCells(rows)
    ? [rPlainNames, `summary(lavaan::efa(x, nfactors = ${factors}, missing = "ml", rotation = "${rotation}"))`]
    : [`factanal(x, factors = ${factors}, rotation = "${rotation}", control = list(lower = 1e-6))`]
  return [...rMeasurements(data.names, count), ...fitted].join('\n')
}
