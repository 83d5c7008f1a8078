import { runAnalysis } from '../../../src/engine/analysis/run'
import type { Chart, Mark, Series } from '../../../src/engine/result/chart'
import type { Cell, Result } from '../../../src/engine/result/result'
import { resultTable, type ColumnSpec } from '../../../src/engine/result/tables'
import { readTable } from '../../../src/files/read'

export const awkwardTexts = ['=1+1', '<img src=x onerror=f()>', '{a}', '{x|y}', '__proto__', 'constructor', '"a" & $&']

export const bloodGroups =
  'type,n,town\nA,47,North\nB,38,North\nAB,8,North\nO,54,North\nA,20,South\nB,9,South\nAB,3,South\nO,30,South\n'
export const aboAnalysis = { model: 'alleles', system: 'ABO', phenotype: 'type', count: 'n' }

export async function fitted(changes = {}, csv = bloodGroups): Promise<Result> {
  const { table } = await readTable(Buffer.from(csv), 'data.csv')
  return runAnalysis({ ...aboAnalysis, ...changes }, table)
}

export function tableOf(formats: ColumnSpec[2][], rows: Cell[][]) {
  const columns = formats.map((format, at): ColumnSpec => [`key${at}`, `Label ${at}`, format])
  return resultTable({ id: 'sample', title: 'Sample' }, columns, rows)
}

export function chartOf(series: Series[], changes: Partial<Chart> = {}): Chart {
  return { id: 'sample', title: 'Sample', x: { label: 'Across' }, y: { label: 'Up' }, series, ...changes }
}

/** Points written as "1 2, 3 4". */
export function pointsOf(text: string): number[][] {
  return text.split(',').map((point) => point.split(' ').filter(Boolean).map(Number))
}

export const markSamples: Record<Mark, Omit<Series, 'mark'>> = {
  line: { points: pointsOf('0 1, 1 3, , 2 2, 3 5'), name: 'Broken' },
  step: { points: pointsOf('0 1, 1 0.6, 3 0.2'), dashed: true },
  points: { points: pointsOf('-1 1, 0 3, 2 2'), name: 'Seen', colour: 1 },
  band: { points: pointsOf('0 1 2, 1 1.5 4, 2 3 4.5'), name: 'Interval' },
  segments: { points: pointsOf('0 1 2 1, 1 2 3 2'), colour: 'ink' },
  boxes: { points: pointsOf('0 0 1 3, 1 0 2 5'), colour: 2 },
  cells: { points: pointsOf('0 0 1, 1 0 -0.5, 0 1 0.1'), texts: ['1.00', '−0.50', '0.10'] },
  labels: { points: pointsOf('0 0, 1 1'), texts: ['First', 'Last'] },
}
