import { Refusal } from '../../engine'
import type { Cells, Sheet } from '../../protocol/replies'
import { ask } from '../state/bridge'
import { cellClipboard } from '../state/clipboard'
import type { Dataset } from '../state/dataset.svelte'
import type { Pasted } from './cell-clipboard'

type Span = [first: number, count: number]
export interface Place {
  row: number
  column: number
}

const mostCells = 100_000
const clamp = (value: number, greatest: number): number => Math.max(0, Math.min(value, greatest))

/** The chosen block of cells in a data sheet, and what can be done to it. */
export class Selection {
  active = $state.raw<Place>({ row: 0, column: 0 })
  /** The block's opposite corner. */
  corner = $state.raw<Place>({ row: 0, column: 0 })

  constructor(private readonly dataset: Dataset) {}

  get rows(): Span {
    return [Math.min(this.active.row, this.corner.row), Math.abs(this.active.row - this.corner.row) + 1]
  }

  get columns(): Span {
    return [Math.min(this.active.column, this.corner.column), Math.abs(this.active.column - this.corner.column) + 1]
  }

  /** How many of the rows are not the blank one after the last. */
  get filledRows(): number {
    return Math.min(this.rows[1], (this.dataset.sheet?.rows ?? 0) - this.rows[0])
  }

  includes(row: number, column: number): boolean {
    const within = (at: number, [first, count]: Span): boolean => at >= first && at < first + count
    return within(row, this.rows) && within(column, this.columns)
  }

  /** The blank row after the last can be reached, and so can rows that typing has not finished adding. */
  moveTo({ row, column }: Place, extend = false): void {
    const { sheet, pending } = this.dataset
    this.corner = {
      row: clamp(row, (sheet?.rows ?? 0) + pending),
      column: clamp(column, (sheet?.columns.length ?? 0) - 1),
    }
    if (!extend) this.active = this.corner
  }

  keepInside(): void {
    const { active, corner } = this
    this.moveTo(active)
    this.moveTo(corner, true)
  }

  selectAll(): void {
    this.moveTo({ row: 0, column: 0 })
    this.moveTo({ row: (this.dataset.sheet?.rows ?? 0) - 1, column: Infinity }, true)
  }

  // Each of these takes the block at once and its turn among the edits, since the selection may move on meanwhile.

  copy({ withNames = false } = {}): Promise<void> {
    const { rows, columns, dataset } = this
    const read = async (): Promise<string[][]> => {
      const names = dataset.sheet?.columns.slice(columns[0], columns[0] + columns[1]).map(({ name }) => name) ?? []
      const { texts } = await this.cells(rows, columns)
      return [...(withNames ? [names] : []), ...texts.map((row) => row.map((text) => text ?? ''))]
    }
    return cellClipboard.copy(dataset.caughtUp().then(read))
  }

  cut(): Promise<void> {
    return this.clear(this.copy())
  }

  /** Waits for `first`, and clears nothing if that fails. */
  clear(first?: Promise<void>): Promise<void> {
    const { rows, columns } = this
    return this.change(async () => {
      await first
      const { texts } = await this.cells(rows, columns)
      return { values: texts.flat().some(Boolean) ? texts.map((row) => row.map(() => '')) : [] }
    })
  }

  paste(text: string, html?: string): Promise<void> {
    const pasted = cellClipboard.paste(text, html)
    return this.change(() => pasted)
  }

  type(text: string): Promise<void> {
    return this.change(async () => ({ values: [[text]] }))
  }

  removeRows(): Promise<void> {
    const { rows } = this
    this.moveTo({ ...this.active, row: rows[0] })
    return this.dataset.edit(async () => ({ edit: 'remove-rows', rows: (await this.cells(rows, [0, 1])).fileRows }))
  }

  /** Writes a block from the top left corner on, adding rows and columns as needed. */
  private change(make: () => Promise<Pasted>): Promise<void> {
    const [[top], [left]] = [this.rows, this.columns]
    return this.dataset.edit(async (sheet) => {
      const block = await make()
      const width = block.values.reduce((most, row) => Math.max(most, row.length), 0)
      if (width === 0) return undefined
      const { fileRows } = await this.cells([top, block.values.length], [left, width])
      const rows = block.values.map((_, offset) => fileRows[offset] ?? sheet.nextRow + offset - fileRows.length)
      const columns = [...sheet.columns.slice(left, left + width).map(({ name }) => name), ...freeNames(sheet, width)]
      return { edit: 'cells', rows, columns: columns.slice(0, width), ...block }
    })
  }

  private async cells(rows: Span, columns: Span): Promise<Cells> {
    if (rows[1] * columns[1] > mostCells)
      throw new Refusal(
        'too-large',
        'At most 100,000 cells can be changed or copied at once. Use a filter or a computed column, or paste them as new data.',
      )
    return ask('cells', { recipe: this.dataset.recipe, rows, columns })
  }
}

export function freeNames({ columns }: Sheet, count: number): string[] {
  const names: string[] = []
  for (let number = columns.length + 1; names.length < count; number++)
    if (!columns.some(({ name }) => name === `Column ${number}`)) names.push(`Column ${number}`)
  return names
}
