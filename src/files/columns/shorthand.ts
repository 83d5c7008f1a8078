// Cells that stand for something else: ditto marks and HTML entities. They are replaced only when the user says so.

import { quoted } from '../../engine'
import { decodeEntities } from '../cells/entities'
import { cellText } from '../cells/text'
import type { ColumnChoices } from '../choices'
import type { Grid, RawCell } from '../grid'
import { columnRemedy, type ImportWarning } from '../warnings'
import { cellsNamed, entriesWhere, type Source } from './source'

const ditto = /^(?:(?:- ?)?(?:["“”„〃″]|''|,,)(?: ?-)?|ditto|do\.|idem)$/i

export function isShorthand(text: string): boolean {
  return ditto.test(text) || hasEntity(text)
}

function hasEntity(text: string): boolean {
  return text.includes('&') && decodeEntities(text) !== text
}

/** The grid with the shorthand of the chosen columns written out, in the rows `fileRows`. */
export function writtenOut(grid: Grid, chosen: Map<number, ColumnChoices>, fileRows: Int32Array): Grid {
  const scan: Grid['scan'] = (visit, onProgress) => {
    const above = new Map<number, RawCell>()
    let row = 0
    grid.scan((cells, fileRow) => {
      if (fileRow !== fileRows[row]) return visit(cells, fileRow)
      row++
      const written = [...cells]
      for (const [position, { dittos, entities }] of chosen) {
        let cell = cells[position]
        if (entities && typeof cell === 'string') cell = decodeEntities(cell)
        if (dittos && ditto.test(cellText(cell))) cell = above.get(position) ?? cell
        above.set(position, cell ?? '')
        if (cell !== undefined) written[position] = cell
      }
      return visit(written, fileRow)
    }, onProgress)
  }
  return { ...grid, scan }
}

export function shorthandWarnings(source: Source): ImportWarning[] {
  const { name: column, store, choices } = source
  const warn = (
    key: 'dittos' | 'entities',
    code: string,
    what: string,
    meaning: string,
    label: string,
  ): ImportWarning[] => {
    const fits = key === 'dittos' ? (text: string) => text.length < 6 && ditto.test(text) : hasEntity
    const found = choices[key] === undefined ? entriesWhere(source, (index) => fits(String(store.entries[index]))) : []
    if (found.length === 0) return []
    const message =
      `Column ${quoted(column)} holds ${what} (${cellsNamed(source, found, 3)}), which were kept as written. ` +
      `If they stand for ${meaning}, set the column's "${key}" to true in the import choices.`
    return [{ code, column, message, remedy: columnRemedy(label, { column, [key]: true }) }]
  }
  return [
    ...warn('dittos', 'ditto-marks', 'ditto marks', 'the cell above', 'Repeat the cell above'),
    ...warn('entities', 'html-entities', 'HTML entities', 'their characters', 'Read them as characters'),
  ]
}
