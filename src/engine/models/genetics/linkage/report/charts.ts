import { grid, type Vector } from '../../../../numeric/vector'
import type { Chart } from '../../../../result/chart'
import type { CellModel } from '../../multinomial/cells'
import { cellLogLikelihood } from '../../multinomial/likelihood'
import type { CrossDesign } from '../designs/crosses'
import { thetaProbabilities } from '../designs/multinomial'
import { lodAt, lodThreshold } from '../likelihood'

export function lodChart(design: CrossDesign, counts: Vector, recombination: number, lod: number): Chart {
  const curve = [...grid(0, 0.5, 201), recombination]
    .sort((first, second) => first - second)
    .map((fraction) => [fraction, lodAt(design, counts, thetaProbabilities(design.thetaAt(fraction)))])
  const floor = -Math.max(2, lod / 4)
  return {
    id: 'lod',
    title: 'LOD curve',
    x: { label: 'Recombination fraction', min: 0, max: 0.5 },
    y: { label: 'LOD score' },
    series: [
      { mark: 'line', name: 'LOD', colour: 0, points: curve.filter(([, score]) => score >= floor) },
      {
        mark: 'line',
        name: `LOD ${lodThreshold}`,
        colour: 'muted',
        dashed: true,
        points: [0, 0.5].map((fraction) => [fraction, lodThreshold]),
      },
      { mark: 'points', name: 'Estimate', colour: 1, points: [[recombination, lod]] },
    ],
  }
}

export function logLikelihoodChart({ cells }: CellModel, counts: Vector, theta: number): Chart {
  const placed = (at: number): number[] => [at, cellLogLikelihood(cells, counts, thetaProbabilities(at))]
  const maximum = placed(theta)
  const floor = maximum[1] - Math.max(10, Math.abs(maximum[1]) / 4)
  const curve = [...grid(0, 1, 401), theta].sort((first, second) => first - second).map(placed)
  return {
    id: 'likelihood',
    title: 'Log-likelihood',
    x: { label: 'θ', min: 0, max: 1 },
    y: { label: 'Log-likelihood' },
    series: [
      { mark: 'line', colour: 0, points: curve.map((point) => (point[1] >= floor ? point : [])) },
      { mark: 'points', name: 'Estimate', colour: 1, points: [maximum] },
    ],
  }
}
