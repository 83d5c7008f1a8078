import { lowerCells } from '../../../../latent/normal/matrices'
import { indices } from '../../../../numeric/vector'

export type CholeskyCells = [number, number][]
const everyCell = (width: number): CholeskyCells[] => lowerCells(width).map((cell) => [cell])
const diagonal = (width: number): CholeskyCells => indices(width).map((i) => [i, i])

/** Each coordinate of a covariance sets a group of cells in its Cholesky factor; on the diagonal, their logarithm. */
export const covarianceForms = {
  full: { shared: false, groups: everyCell, mclust: 'VVV' },
  equal: { shared: true, groups: everyCell, mclust: 'EEE' },
  diagonal: {
    shared: false,
    groups: (width: number): CholeskyCells[] => diagonal(width).map((cell) => [cell]),
    mclust: 'VVI',
  },
  spherical: { shared: false, groups: (width: number): CholeskyCells[] => [diagonal(width)], mclust: 'VII' },
}
export type CovarianceForm = keyof typeof covarianceForms
