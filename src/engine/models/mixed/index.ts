import type { Model } from '../../contract/model'
import { mixedModel } from './definition'

export const mixedModels: Model[] = [mixedModel]
