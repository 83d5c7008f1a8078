import { jacobian } from '../../../../numeric/differences'
import { gram, symmetricEigen, transpose } from '../../../../numeric/matrix'
import { Random } from '../../../../numeric/random'
import { indices } from '../../../../numeric/vector'
import { counted, listed, quoted } from '../../../../result/words'
import { cellProbabilities, type ObservedCell } from '../../multinomial/cells'
import { normalised } from '../../multinomial/simplex'

/** An eigenvalue of J'J below this share of the largest is zero, J being the Jacobian of the phenotype probabilities. */
const rankTolerance = 1e-12
/** An allele is not identified if it has a larger component than this in a null vector of J. */
const leastLoading = 1e-6
/** Phenotype probabilities this close are equal but for rounding. */
const equalityTolerance = 1e-14

/** Why no data could determine a system's frequencies, if that is so. */
export function whyNotIdentifiable(alleles: string[], cells: ObservedCell[]): string | undefined {
  const remedy = 'Merge the alleles that cannot be told apart, or tell more phenotypes apart.'
  if (cells.length < alleles.length)
    return `${counted(cells.length, 'phenotype')} cannot determine the frequencies of ${alleles.length} alleles. ${remedy}`

  // The probabilities are polynomials, so what holds at one random point holds almost everywhere.
  const random = new Random(1)
  const point = normalised(Float64Array.from(alleles, () => 1 + random.uniform()))
  const { values, vectors } = symmetricEigen(gram(transpose(jacobian((at) => cellProbabilities(cells, at), point))))
  const nullSpace = vectors.filter((_, at) => values[at] < rankTolerance * values[values.length - 1])
  const unidentified = alleles.filter((_, allele) =>
    nullSpace.some((direction) => Math.abs(direction[allele]) > leastLoading),
  )
  if (unidentified.length > 0)
    return `No data can determine the frequencies of ${listed(unidentified.map(quoted))}: they can be traded against each other without changing the chance of any phenotype. ${remedy}`

  const classProbabilities = cellProbabilities(cells, point)
  for (const one of indices(alleles.length))
    for (const other of indices(one)) {
      const swapped = point.map((value, at) => (at === one ? point[other] : at === other ? point[one] : value))
      if (
        cellProbabilities(cells, swapped).every(
          (probability, at) => Math.abs(probability - classProbabilities[at]) < equalityTolerance,
        )
      )
        return `No data can determine which frequency belongs to ${quoted(alleles[other])} and which to ${quoted(alleles[one])}: swapping them changes no phenotype. ${remedy}`
    }
  return undefined
}
