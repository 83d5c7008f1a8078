import { finiteOrNull } from '../../../../numeric/vector'
import type { Estimate } from '../../../../result/result'

/** In centimorgans, with derivatives in r: Haldane (1919, J. Genetics 8) and Kosambi (1944, Ann. Eugenics 12). */
const mapFunctions = [
  {
    name: 'haldane',
    label: 'Haldane distance (cM)',
    at: (r: number) => -50 * Math.log1p(-2 * r),
    derivative: (r: number) => 100 / (1 - 2 * r),
  },
  {
    name: 'kosambi',
    label: 'Kosambi distance (cM)',
    at: (r: number) => 50 * Math.atanh(2 * r),
    derivative: (r: number) => 100 / (1 - 4 * r * r),
  },
]

/** Their limits are those of r, mapped, so that the intervals agree. At r = 1/2 a distance is infinite. */
export function distances({ estimate, standardError, lower, upper }: Estimate): Estimate[] {
  return mapFunctions.map(({ name, label, at, derivative }) => {
    const mapped = (r: number | null): number | null => finiteOrNull(at(r ?? NaN) + 0)
    const error = finiteOrNull((standardError ?? NaN) * derivative(estimate ?? NaN))
    return {
      name,
      label,
      estimate: mapped(estimate),
      standardError: error,
      lower: mapped(lower),
      upper: mapped(upper),
      df: null,
    }
  })
}
