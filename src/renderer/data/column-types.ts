import type { ColumnType } from '../../engine'

export const typeNames: Record<ColumnType, string> = {
  number: 'number',
  text: 'text',
  date: 'date',
  boolean: 'true/false',
}
