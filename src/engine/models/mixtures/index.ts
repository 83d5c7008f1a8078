import type { Model } from '../../contract/model'
import { mixtureModel } from './mixture/definition'

export const mixtureModels: Model[] = [mixtureModel]
