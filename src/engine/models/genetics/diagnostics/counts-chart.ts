import { indices, type Vector } from '../../../numeric/vector'
import type { Chart } from '../../../result/chart'

const mostBars = 30

export function countsChart(all: string[], observed: Vector, expected: Vector): Chart {
  const size = (at: number): number => Math.max(observed[at], expected[at])
  const largest = indices(all.length).sort((first, second) => size(second) - size(first))
  const drawn = largest.slice(0, mostBars).sort((first, second) => first - second)
  const names = drawn.map((at) => all[at])
  const bars = (values: Vector, offset: number): number[][] =>
    drawn.map((cell, at) => [at + offset - 0.17, 0, at + offset + 0.17, values[cell]])
  return {
    id: 'expected',
    title: 'Observed and expected counts',
    caption: all.length > mostBars ? `The ${mostBars} largest of ${all.length} classes.` : undefined,
    x: { label: 'Phenotype', ticks: names.map((label, at) => ({ at, label })), min: -0.6, max: names.length - 0.4 },
    y: { label: 'Count', min: 0 },
    shape: names.length > 9 ? 'wide' : undefined,
    series: [
      { mark: 'boxes', name: 'Observed', colour: 0, points: bars(observed, -0.18) },
      { mark: 'boxes', name: 'Expected', colour: 1, points: bars(expected, 0.18) },
    ],
  }
}
