import type { Gaussian } from '../../latent/normal/gaussian'
import type { Rows } from '../../latent/normal/rows'
import { indices, norm, sum, type Vector } from '../../numeric/vector'
import { counted, listed, quoted, rounded } from '../../result/words'
import { logWeightsAt, type Family } from './family'

/** In SDs of the data: a narrower component has collapsed, unless it is a tight cluster of distinct values. */
export const narrow = 1e-6
/** Below this, standardising has rounded away too many of a cluster's digits. */
export const unresolved = 1e-12
/** Values that are tied but for their rounding come in fewer forms. */
const fewestDistinct = 5

/** Whether the rows within four SDs of a component's mean, in every column, have several values in one column. */
export function holdsDistinctValues(
  { values, width, patterns }: Rows,
  { mean, factor }: Gaussian,
  column: number,
): boolean {
  const reaches = factor.map((row) => 4 * norm(row))
  const seen = new Set<number>()
  for (const { missing, first, end } of patterns) {
    if (missing.includes(column)) continue
    for (let at = first * width; at < end * width; at += width) {
      if (Math.abs(values[at + column] - mean[column]) > reaches[column]) continue
      const isNear = reaches.every((reach, j) => Math.abs(values[at + j] - mean[j]) <= reach || missing.includes(j))
      if (isNear && seen.add(values[at + column]).size === fewestDistinct) return true
    }
  }
  return false
}

export function collapsedComponent(
  { rows, family }: { rows: Rows; family: Family },
  point: Vector,
): number | undefined {
  return indices(family.components).find((k) => family.collapsed(point, k, rows))
}

/** Such as "about 10 rows near “x” = 0". */
export function describeCollapse(
  { rows, family }: { rows: Rows; family: Family },
  point: Vector,
  component: number,
): string {
  const count = sum(rows.weights) * Math.exp(logWeightsAt(point, family.components)[component])
  const places = family.centre?.(point, component).map(([name, value]) => `${quoted(name)} = ${rounded(value, 6)}`)
  return `${count < 1.5 ? 'one row' : `about ${counted(Math.round(count), 'row')}`}${places ? ` near ${listed(places, 'and', 3)}` : ' of tied values'}`
}
