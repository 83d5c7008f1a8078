import { proportion, type Estimand } from '../../../inference/estimand'
import { dot, type Vector } from '../../../numeric/vector'

/** Without a dense information matrix each standard error is a solve of its own, so only the commonest get one. */
export const mostSparseErrors = 100

export function haplotypeEstimands(names: string[]): Estimand[] {
  // All the estimands are asked about one point in a row.
  let last: { point?: Vector; total: number } = { total: 1 }
  return names.map((name, at) => ({
    name: `h[${name}]`,
    label: name,
    role: 'parameter',
    range: proportion,
    value(point) {
      if (last.point !== point) last = { point, total: dot(point, point) }
      return point[at] ** 2 / last.total
    },
    combination(point) {
      if (at >= mostSparseErrors) return undefined
      const frequency = point[at] ** 2 / dot(point, point)
      return { block: 0, gradient: point.map((root, other) => 2 * root * (Number(other === at) - frequency)) }
    },
  }))
}
