import { expect } from 'vitest'
import type { Cell } from '../../../src/engine/result/result'
import { cellOf } from '../../../src/engine/table/table'
import { parseImportChoices, type ImportChoices } from '../../../src/files/choices'
import { readTable, type Reading } from '../../../src/files/read'

export interface Result extends Reading {
  names: string[]
  /** Column by column. */
  cells: Cell[][]
  codes: string[]
  /** Reads the file again with the remedy of a warning. */
  remedied(code: string): Promise<Result>
}

/** Reads a file, and checks on the way that the choices it reports are valid and give the same table. */
export async function read(content: string | Uint8Array, choices: ImportChoices = {}): Promise<Result> {
  const bytes = typeof content === 'string' ? new TextEncoder().encode(content) : content
  const reading = await readTable(bytes, 'data', choices)
  const { table, warnings } = reading
  const stored = parseImportChoices(JSON.parse(JSON.stringify(reading.choices)))
  expect((await readTable(bytes, 'data', stored)).table).toEqual(table)
  return {
    ...reading,
    names: table.columns.map(({ name }) => name),
    cells: table.columns.map((column) => Array.from(table.fileRows, (_, row) => cellOf(column, row))),
    codes: warnings.map(({ code }) => code),
    remedied: (code) =>
      read(bytes, parseImportChoices(warnings.find((warning) => warning.code === code)?.remedy?.choices)),
  }
}

/** Reads cells, given in one string between bars, as the only column of a file. */
export function readColumn(cells: string, choices: ImportChoices = {}): Promise<Result> {
  return read(`x\n${cells.replaceAll('|', '\n')}\n`, { separator: '\t', headerRow: 1, ...choices })
}

export function refusal(code: string, words = ''): object {
  return { code, message: expect.stringContaining(words) }
}
