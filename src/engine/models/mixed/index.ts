import type { Model } from '../../contract/model'
import { linearMixedModel } from './linear/definition'

export const mixedModels: Model[] = [linearMixedModel]
