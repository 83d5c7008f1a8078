import type { Model } from '../../contract/model'
import { factorAnalysis } from './factor/definition'
import { missingNormal } from './missing-normal/definition'

export const multivariateModels: Model[] = [missingNormal, factorAnalysis]
