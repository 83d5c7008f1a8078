import { chiSquareTest } from '../../../inference/tests'
import { Conditional } from '../../../latent/normal/conditional'
import type { Gaussian } from '../../../latent/normal/gaussian'
import { namedAxis } from '../../../latent/normal/heat-map'
import type { Pattern, Rows } from '../../../latent/normal/rows'
import { quadraticForm } from '../../../numeric/matrix'
import { difference, indices, sum } from '../../../numeric/vector'
import type { Chart } from '../../../result/chart'
import type { ResultTable, Test } from '../../../result/result'
import { resultTable } from '../../../result/tables'
import { counted } from '../../../result/words'

const mostDrawn = 15
const mostListed = 200

function commonestFirst({ patterns }: Rows): Pattern[] {
  return [...patterns].sort((first, second) => second.count - first.count)
}

export function patternTable(rows: Rows, names: string[]): ResultTable {
  const total = sum(rows.weights)
  const all = commonestFirst(rows)
  const listed = all.slice(0, mostListed).map(({ missing, count }) => {
    const lacking = Array.from(missing, (column) => names[column]).join(', ')
    return [lacking || 'None', count, count / total]
  })
  const rest = sum(all.slice(mostListed).map(({ count }) => count))
  const others = rest > 0 ? [[counted(all.length - mostListed, 'rarer pattern'), rest, rest / total]] : []
  return resultTable(
    { id: 'patterns', title: 'Patterns of missing values' },
    [
      ['missing', 'Columns missing', 'text'],
      ['count', 'Rows', 'integer'],
      ['share', 'Share', 'percent'],
    ],
    [...listed, ...others],
  )
}

export function patternChart(rows: Rows, names: string[]): Chart {
  const drawn = commonestFirst(rows).slice(0, mostDrawn).reverse()
  const boxes = (lacking: boolean): number[][] =>
    drawn.flatMap(({ missing }, y) =>
      indices(names.length)
        .filter((x) => missing.includes(x) === lacking)
        .map((x) => [x - 0.46, y - 0.42, x + 0.46, y + 0.42]),
    )
  const cut =
    rows.patterns.length > mostDrawn
      ? ` These are the ${mostDrawn} commonest of ${counted(rows.patterns.length, 'pattern')}.`
      : ''
  return {
    id: 'patterns',
    title: 'Where values are missing',
    caption: `Each line is a pattern, with the number of rows that have it.${cut}`,
    shape: names.length > 6 ? 'wide' : undefined,
    x: namedAxis('', names),
    y: namedAxis(
      'Rows',
      drawn.map(({ count }) => count.toLocaleString('en-US')),
    ),
    series: [
      { mark: 'boxes', name: 'Observed', colour: 0, points: boxes(false) },
      { mark: 'boxes', name: 'Missing', colour: 1, points: boxes(true) },
    ],
  }
}

/** Little (1988): the distances of each pattern's observed means from the ML means. */
export function littleTest({ values, weights, width, patterns }: Rows, distribution: Gaussian): Test {
  const conditional = new Conditional(distribution)
  const mean = new Float64Array(width)
  const distances = patterns.map(({ missing, first, end, count }) => {
    mean.fill(0)
    for (let place = first; place < end; place++)
      for (let j = 0; j < width; j++) mean[j] += (weights[place] * values[place * width + j]) / count
    conditional.setPattern(missing)
    // With conditional means in the gaps, the whole distance is that of the observed part.
    return (
      count * quadraticForm(distribution.precision, difference(conditional.complete(mean, 0, mean), distribution.mean))
    )
  })
  return chiSquareTest(
    'Little MCAR',
    sum(distances),
    sum(patterns.map(({ missing }) => width - missing.length)) - width,
  )
}
