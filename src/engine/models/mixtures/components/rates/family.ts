import { arrange } from '../../../../latent/normal/arrange/arrange'
import { observedMoments, type Measurements } from '../../../../latent/normal/measurements'
import type { Vector } from '../../../../numeric/vector'
import type { RowFamily } from '../rows'
import { rateComponents, type GammaPrior } from './components'
import type { RateKind } from './distributions'

/** Its one form is its kind. */
export function rateFamily(
  kind: RateKind,
  { names, columns, sample }: Measurements,
  trials?: Vector,
  gamma?: GammaPrior,
): RowFamily<RateKind> {
  const means = columns.map((values) => observedMoments(values, sample.weights).mean || 1)
  const all = trials ? [...columns, trials] : columns
  const rows = arrange(all, sample.weights, { centres: all.map(() => 0), scales: all.map(() => 1) }, true)
  return { forms: [kind], data: () => rows, components: (count) => rateComponents(count, kind, names, means, gamma) }
}
