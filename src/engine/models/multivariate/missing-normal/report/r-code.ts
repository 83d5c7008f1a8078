import { rMeasurements, rPlainNames } from '../../../../latent/normal/r-data'
import type { MissingNormalData } from '../data'

export function missingNormalInR({ data: { names }, count }: MissingNormalData): string {
  return [
    ...rMeasurements(names, count),
    rPlainNames,
    'fit <- lavaan::lavCor(x, missing = "ml", se = "standard", output = "fit")',
    'lavaan::parameterEstimates(fit)',
  ].join('\n')
}
