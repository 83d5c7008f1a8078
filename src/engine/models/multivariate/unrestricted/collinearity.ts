import type { Gaussian } from '../../../latent/normal/gaussian'
import { quoted } from '../../../result/words'

/** A column with less than this share of its variance left by the others is a function of them. */
const leastFreeVariance = 1e-6

/** Names a column that the others determine, if there is one. */
export function collinearity({ precision }: Gaussian, names: string[]): string | undefined {
  const column = precision.findLastIndex((row, i) => row[i] > 1 / leastFreeVariance)
  if (column < 0) return undefined
  return `The other columns predict ${quoted(names[column])} all but exactly in the rows that have it, so the covariance matrix is singular.`
}
