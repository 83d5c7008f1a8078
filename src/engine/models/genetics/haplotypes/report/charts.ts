import type { Chart } from '../../../../result/chart'
import type { Estimate } from '../../../../result/result'

const mostDrawn = 12

export function frequencyChart(ranked: Estimate[]): Chart {
  const drawn = ranked.filter(({ estimate }) => estimate).slice(0, mostDrawn)
  const ticks = drawn.map(({ label }, at) => ({ at: -at, label }))
  return {
    id: 'frequencies',
    title: drawn.length < mostDrawn ? 'Haplotype frequencies' : `The ${mostDrawn} commonest haplotypes`,
    shape: drawn.some(({ label }) => label.length > 12) ? 'wide' : undefined,
    x: { label: 'Frequency and interval', min: 0 },
    y: { label: 'Haplotype', ticks, min: 0.4 - drawn.length, max: 0.6 },
    series: [
      {
        mark: 'segments',
        points: drawn.flatMap(({ lower, upper }, at) =>
          lower === null || upper === null ? [] : [[lower, -at, upper, -at]],
        ),
      },
      { mark: 'points', points: drawn.map(({ estimate }, at) => [estimate ?? 0, -at]) },
    ],
  }
}
