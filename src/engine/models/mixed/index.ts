import type { Model } from '../../contract/model'
import { mixedModel } from './linear/definition'

export const mixedModels: Model[] = [mixedModel]
