import { proportion, type Estimand } from '../../../inference/estimand'
import type { CellModel } from '../multinomial/cells'
import type { DominanceSystem } from './systems/system'

export function alleleEstimands({ alleles }: DominanceSystem, { coordinates }: CellModel): Estimand[] {
  return alleles.map((allele, index) => ({
    name: `p[${allele}]`,
    label: `Allele ${allele}`,
    role: 'parameter',
    range: proportion,
    value: (point) => coordinates.probabilities(point)[index],
  }))
}
