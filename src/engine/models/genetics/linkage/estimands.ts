import { proportion, type Estimand } from '../../../inference/estimand'
import type { Vector } from '../../../numeric/vector'
import type { CellModel } from '../multinomial/cells'
import type { CrossDesign } from './designs/crosses'
import { lodAt } from './likelihood'

export function thetaEstimand({ range, coordinates }: CellModel, label: string): Estimand {
  const value = (point: Vector): number => coordinates.probabilities(point)[0]
  return { name: 'theta', label, role: 'parameter', range, naturalRange: proportion, value }
}

export function linkageEstimands(design: CrossDesign, model: CellModel, counts: Vector): Estimand[] {
  const { probabilities } = model.coordinates
  return [
    ...(design.thetaFormula ? [thetaEstimand(model, `θ = ${design.thetaFormula}`)] : []),
    {
      name: 'recombination',
      label: 'Recombination fraction r',
      role: design.thetaFormula ? 'derived' : 'parameter',
      range: [0, 1 / 2],
      naturalRange: proportion,
      value: (point) => design.recombinationAt(probabilities(point)),
    },
    {
      name: 'lod',
      label: 'LOD score',
      role: 'statistic',
      value: (point) => lodAt(design, counts, probabilities(point)),
    },
  ]
}
