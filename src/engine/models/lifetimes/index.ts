import type { Model } from '../../contract/model'
import { survivalCurve } from './curve/definition'
import { lifetime } from './parametric/definition'

export const lifetimeModels: Model[] = [lifetime, survivalCurve]
