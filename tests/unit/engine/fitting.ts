import { expect } from 'vitest'
import type { Host } from '../../../src/engine/analysis/host'
import { parseAnalysis } from '../../../src/engine/analysis/parse'
import { runAnalysis } from '../../../src/engine/analysis/run'
import type { Analysis, Result } from '../../../src/engine/result/result'
import { readTable } from '../../../src/files/read'

export async function tableOf(csv: string) {
  return (await readTable(new TextEncoder().encode(csv), 'data.csv')).table
}

export async function fit(analysis: Analysis, csv: string, host?: Host) {
  return runAnalysis(analysis, await tableOf(csv), host)
}

export async function prepare(analysis: Analysis, csv: string) {
  const { model, settings } = parseAnalysis(analysis)
  return model.build(model.check(settings, await tableOf(csv)))
}

/** A file with the columns `type` and `n`. */
export function countsCsv(counts: Record<string, number>) {
  return ['type,n', ...Object.entries(counts).map((row) => row.join(','))].join('\n')
}

export const abo = { model: 'alleles', system: 'ABO', phenotype: 'type', count: 'n' }
export const aboCsv = countsCsv({ A: 47, B: 38, AB: 8, O: 54 })
export const coupling = { model: 'linkage', design: 'f2-coupling', phenotype: 'type', count: 'n' }
export const couplingCsv = countsCsv({ AB: 125, Ab: 18, aB: 20, ab: 34 })

function found<Item>(item: Item | undefined, what: string): Item {
  if (item === undefined) throw new Error(`the result has no ${what}`)
  return item
}

export const estimateOf = ({ estimates }: Result, name: string) =>
  found(
    estimates.find((one) => one.name === name),
    name,
  )
export const chartOf = ({ charts }: Result, id: string) =>
  found(
    charts.find((one) => one.id === id),
    id,
  )
export const codesOf = ({ warnings }: Result) => warnings.map(({ code }) => code)

/** A result table's rows as objects. */
export function rowsOf({ tables }: Pick<Result, 'tables'>, id: string) {
  const { columns, rows } = found(
    tables.find((one) => one.id === id),
    id,
  )
  return rows.map((row) => Object.fromEntries(columns.map((column, at) => [column, row[at]])))
}

export function expectNear(actual: unknown, expected: number, within: number, label = '') {
  const gap = typeof actual === 'number' ? Math.abs(actual - expected) : NaN
  expect(gap, `${label} ${actual} against ${expected}`).toBeLessThanOrEqual(within)
}

export function expectAscent(values: number[]) {
  expect(values.length, 'the number of values').toBeGreaterThan(0)
  expect(
    values.findIndex((value) => !Number.isFinite(value)),
    'the step at which the objective is not finite',
  ).toBe(-1)
  const fall = values.findIndex((value, at) => value < values[at - 1] - 1e-11 * (Math.abs(value) + 1))
  expect(fall, 'the step at which the objective falls').toBe(-1)
}
