import { grid, indices } from '../../../../numeric/vector'
import type { Chart, Series } from '../../../../result/chart'
import type { MembershipLookup } from '../../../../latent/mixture/memberships'
import type { MixtureData } from '../data'
import type { EstimateLookup } from '../estimands'

/** More rows than this are thinned for drawing. */
const mostPoints = 1500
export const componentName = (k: number): string => `Component ${k + 1}`

/** The scatter plots of the first three columns, and the uncertainty of classification along the first. */
export function rowCharts(
  { measurements, kind, mixture }: MixtureData,
  value: EstimateLookup,
  memberships: MembershipLookup,
): Chart[] {
  const { names, columns } = measurements
  const { positionOf } = mixture.data
  const chosen =
    positionOf.length > mostPoints ? grid(0, positionOf.length - 1, mostPoints) : indices(positionOf.length)
  const drawn = chosen.map(Math.round).map((row) => {
    const own = memberships(positionOf[row])
    return { row, certainty: Math.max(...own), component: own.indexOf(Math.max(...own)) }
  })
  const cut = positionOf.length > mostPoints ? ` ${mostPoints} evenly spread rows are drawn.` : ''
  const all = indices(mixture.components.count)
  const pointSeries = (coordinates: (row: number, certainty: number) => number[]): Series[] =>
    all.map((k) => ({
      mark: 'points',
      name: componentName(k),
      colour: k,
      points: drawn
        .filter(({ component }) => component === k)
        .map(({ row, certainty }) => coordinates(row, certainty))
        .filter((pair) => pair.every(Number.isFinite)),
    }))
  // The square root of the 95% point of χ² on 2 df.
  const radius = Math.sqrt(-2 * Math.log(0.05))
  const ellipse = (k: number, i: number, j: number): Series => {
    const phase = Math.acos(Math.max(-1, Math.min(1, value('cor', k, i, j) || 0)))
    const along = (column: number, angle: number): number =>
      value('mean', k, column) + radius * value('sd', k, column) * Math.cos(angle)
    return {
      mark: 'line',
      colour: k,
      points: grid(0, 2 * Math.PI, 73).map((angle) => [along(i, angle), along(j, angle - phase)]),
    }
  }
  const scatters = [
    [0, 1],
    [0, 2],
    [1, 2],
  ]
    .filter(([, j]) => kind === 'normal' && j < names.length)
    .map(([i, j]): Chart => ({
      id: `scatter-${i + 1}-${j + 1}`,
      title: `${names[j]} against ${names[i]}`,
      caption: `Each ellipse holds 95% of its component. Rows take the colour of their likeliest one.${cut}`,
      x: { label: names[i] },
      y: { label: names[j] },
      series: [...pointSeries((row) => [columns[i][row], columns[j][row]]), ...all.map((k) => ellipse(k, i, j))],
    }))
  const uncertainty: Chart = {
    id: 'uncertainty',
    title: 'Classification uncertainty',
    caption: `The probability that a row is not from its likeliest component.${cut}`,
    x: { label: names[0] },
    y: { label: 'Uncertainty', min: 0 },
    series: pointSeries((row, certainty) => [columns[0][row], 1 - certainty]),
  }
  return [...scatters, ...(all.length > 1 ? [uncertainty] : [])]
}
