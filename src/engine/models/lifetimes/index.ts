import type { Model } from '../../contract/model'
import { survivalCurve } from './curve/definition'
import { lifetime } from './definition'

export const lifetimeModels: Model[] = [lifetime, survivalCurve]
