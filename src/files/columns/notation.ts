import type { Column } from '../../engine'
import { splitBound, type DecimalMark } from '../cells/numbers'
import type { Built } from './build'

/** A range such as "1.000-2.000" may be a label, so it stays as written, and the column says how to read its numbers. */
export function withNotation({ column, isRewritten = false }: Built, decimal: DecimalMark): Column {
  if (column.type !== 'text') return column
  const needsMark = (text: string): boolean =>
    /\d[.,]\d/.test(text) && !(isRewritten && /^[-+]?[\d.]+$/.test(splitBound(text)[1]))
  return column.levels.some(needsMark) ? { ...column, notation: { decimal, isRewritten } } : column
}
