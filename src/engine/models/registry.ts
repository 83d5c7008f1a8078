import type { Model } from '../contract/model'
import { Refusal } from '../result/refusal'
import { quoted, suggestion } from '../result/words'
import { geneticsModels } from './genetics'
import { lifetimeModels } from './lifetimes'
import { mixedModels } from './mixed'
import { mixtureModels } from './mixtures'
import { multivariateModels } from './multivariate'

export const models: Model[] = [
  ...geneticsModels,
  ...lifetimeModels,
  ...mixedModels,
  ...mixtureModels,
  ...multivariateModels,
]

export function findModel(key: unknown): Model {
  const model = models.find((candidate) => candidate.key === key)
  if (model) return model
  const fault = typeof key === 'string' ? `There is no model ${quoted(key)}.` : 'The analysis needs a “model”.'
  const keys = models.map((candidate) => candidate.key)
  throw new Refusal('unknown-model', `${fault} ${suggestion(typeof key === 'string' ? key : '', keys)}`, 'model')
}
