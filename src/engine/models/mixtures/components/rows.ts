import type { Estimand } from '../../../inference/estimand'
import type { ComponentFamily, Components, Mixture } from '../../../latent/mixture/family'
import { drawIndex } from '../../../latent/mixture/sampling'
import { logWeightsAt } from '../../../latent/mixture/weights'
import { arrange } from '../../../latent/normal/arrange/arrange'
import { rowAt, type ArrangedRows, type Rows } from '../../../latent/normal/rows'
import type { Random } from '../../../numeric/random'
import { indices, type Vector } from '../../../numeric/vector'

/** Components whose units are rows of numeric columns, some cells of which may be missing. */
export interface RowComponents extends Components<Rows> {
  /** Coordinates that all the components share. */
  sharedCoordinates: number
  estimands(component: number): Estimand[]
  /** Draws a row like `template` from a component, in the rows' units. */
  sampler(point: Vector): (component: number, template: Vector, random: Random) => Vector
  /** For each column, the share of a component's variance that comes from the prior, given the expected counts. */
  priorShares?(point: Vector, component: number, counts: Vector): number[]
}

export interface RowFamily<Form extends string = string> extends ComponentFamily<Rows, Form> {
  data(form: Form): ArrangedRows
  components(count: number, form: Form): RowComponents
}

export interface RowMixture extends Mixture<Rows> {
  components: RowComponents
}

/** New rows from the fitted mixture, with the same missing cells and trials. */
export function simulateRows({ data: rows, components }: RowMixture, point: Vector, random: Random): Rows {
  const draw = components.sampler(point)
  const weights = logWeightsAt(point, components.count).map(Math.exp)
  const drawn = rows.patterns.flatMap(({ missing, first, end }) =>
    indices(end - first).flatMap((at) =>
      indices(rows.weights[first + at]).map(() =>
        draw(drawIndex(weights, random), rowAt(rows, first + at), random).map((value, j) =>
          missing.includes(j) ? NaN : value,
        ),
      ),
    ),
  )
  const columns = indices(rows.width).map((j) => Float64Array.from(drawn, (row) => row[j]))
  return arrange(
    columns,
    columns[0].map(() => 1),
    { centres: columns.map(() => 0), scales: columns.map(() => 1) },
    true,
  )
}
