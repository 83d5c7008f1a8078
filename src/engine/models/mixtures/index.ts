import type { Model } from '../../contract/model'
import { mixtureModel } from './definition'

export const mixtureModels: Model[] = [mixtureModel]
