import type { Estimand } from '../../../inference/estimand'
import { weightEstimand } from '../../../latent/mixture/weights'
import { indices, type Vector } from '../../../numeric/vector'
import type { RowComponents } from '../components/rows'

export function mixtureEstimands({ count, estimands }: RowComponents): Estimand[] {
  return indices(count).flatMap((k) => [weightEstimand(k, count), ...estimands(k)])
}

/** A component's estimate by its key and columns, such as ('mean', 0, 1); NaN where there is none. */
export type EstimateLookup = (key: string, component: number, ...columns: number[]) => number

export function estimateLookup(estimands: Estimand[], names: string[], point: Vector): EstimateLookup {
  const values = new Map(estimands.map(({ name, value }) => [name, value(point)]))
  return (key, k, ...columns) => values.get(`${key}[${[k + 1, ...columns.map((j) => names[j])].join(', ')}]`) ?? NaN
}
