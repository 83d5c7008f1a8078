import { indices } from '../numeric/vector'
import type { Chart, Series } from '../result/chart'
import type { Estimate, ResultTable } from '../result/result'
import { estimatesTable } from '../result/tables'
import { listed, percent, rounded } from '../result/words'
import type { FittedCoefficients } from './coefficients'
import { meanEstimates, type MeansGrid } from './marginal-means'
import { contrastsTable, type Adjustment } from './pairwise-contrasts'

export interface MeansReportSettings {
  adjustment: Adjustment
  confidence: number
  /** What the means are of, for the chart's axis. */
  responseName: string
  /** For means that are not of the response itself: sentences that open the notes of the two tables. */
  scaleNotes?: { means: string; contrasts: string }
}

/** The most means that are compared in pairs. */
const mostCompared = 24

/** The first factor runs along the axis, and any others make a series each. */
function meansChart(grid: MeansGrid, estimates: Estimate[], confidence: number, responseName: string): Chart {
  const [{ name, levels }, ...others] = grid.factors
  const count = estimates.length / levels.length
  const series = indices(count).flatMap((colour): Series[] => {
    const own = levels.map((_, i) => ({
      x: i + 1 + (0.4 * (colour - (count - 1) / 2)) / count,
      ...estimates[colour * levels.length + i],
    }))
    const cell = grid.cells[colour * levels.length].levels
    const named =
      others.length > 0
        ? { colour, name: others.map((other, i) => `${other.name} ${cell[i + 1]}`).join(', ') }
        : { colour }
    const points = own.map(({ x, estimate }) => (estimate === null ? [] : [x, estimate]))
    const bars = own.flatMap(({ x, lower, upper }) => (lower === null || upper === null ? [] : [[x, lower, x, upper]]))
    const joined: Series[] = others.length > 0 ? [{ mark: 'line', colour, faint: true, points }] : []
    return [
      ...joined,
      { mark: 'segments', colour, points: bars },
      { mark: 'points', ...named, points: points.filter(({ length }) => length) },
    ]
  })
  return {
    id: `means-${grid.name}`,
    title: `Marginal means: ${grid.name}`,
    caption: `With ${percent(confidence)} intervals. Judge differences by the contrasts, not by whether intervals overlap.`,
    shape: 'wide',
    x: { label: name, min: 0.5, max: levels.length + 0.5, ticks: levels.map((label, i) => ({ at: i + 1, label })) },
    y: { label: responseName },
    series,
  }
}

/** `estimates` has one for each cell. A model that declares `meanEstimands` gives those, with the user's intervals. */
export function describeMeans(
  grid: MeansGrid,
  coefficients: FittedCoefficients,
  { adjustment, confidence, responseName, scaleNotes }: MeansReportSettings,
  estimates = meanEstimates(grid, coefficients, confidence),
): { tables: ResultTable[]; chart: Chart } {
  const hasDf = coefficients.smallSample !== undefined
  const held = grid.held.map(([name, value]) => `${name} = ${typeof value === 'number' ? rounded(value, 5) : value}`)
  const isCompared = grid.cells.filter(({ possible }) => possible).length <= mostCompared
  const blank = grid.cells.flatMap(({ possible, weights }, i) =>
    possible && estimates[i].estimate === null ? [weights] : [],
  )
  const notes = [
    scaleNotes?.means,
    'The levels of any other factor are weighted equally.',
    held.length > 0 && `Taken at ${listed(held)}.`,
    blank.some((weights) => !grid.reference.isEstimable(weights)) &&
      'A mean is blank when it needs a combination that has no rows.',
    blank.some((weights) => grid.reference.isEstimable(weights)) && 'A mean that the data do not determine is blank.',
    !isCompared && `Contrasts are given for up to ${mostCompared} means.`,
  ]
  const heading = {
    id: `means-${grid.name}`,
    title: `Marginal means: ${grid.name}`,
    note: notes.filter(Boolean).join(' '),
  }
  const plain = estimatesTable(heading, estimates, confidence)
  const dfColumn = hasDf ? (['df'] as const) : []
  const means: ResultTable = {
    ...plain,
    columns: [...plain.columns, ...dfColumn],
    labels: [...plain.labels.with(1, grid.factors.map(({ name }) => name).join(', ')), ...dfColumn],
    formats: [...plain.formats, ...dfColumn],
    rows: plain.rows.flatMap((row, i) => (grid.cells[i].possible ? [hasDf ? [...row, estimates[i].df] : row] : [])),
  }
  const contrasts = isCompared ? [contrastsTable(grid, coefficients, adjustment, confidence)] : []
  return {
    tables: [
      means,
      ...contrasts.map((table) => (scaleNotes ? { ...table, note: `${scaleNotes.contrasts} ${table.note}` } : table)),
    ],
    chart: meansChart(grid, estimates, confidence, responseName),
  }
}

/** For the methods paragraph. */
export function meansMethod(adjustment: Adjustment): string {
  const author = adjustment === 'tukey' ? 'Tukey' : 'Holm'
  return `Marginal means weight the levels of other factors equally, and are compared in pairs with ${author}’s adjustment.`
}
