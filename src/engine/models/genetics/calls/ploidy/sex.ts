import { Refusal } from '../../../../result/refusal'
import { listed, quoted } from '../../../../result/words'
import { cellRefusal, factorOf, findColumn } from '../../../../table/columns'
import type { RowFilter } from '../../../../table/rows'
import type { Column, Table } from '../../../../table/table'
import { isUsualFailure } from '../codings/failure-codes'

export interface SexSettings {
  sex?: string
  hemizygous?: string | number | boolean
}

export interface Sexes {
  column: Column
  /** Of the locus, in each row: 1, 2, or 0 where the sex is unknown. */
  copies: Uint8Array
  /** The same for each of the column's values. */
  levels: Map<string, number>
  /** Completes "rows in which …". */
  description: string
}

const male = /^(m|males?|man|men|boys?|xy|♂)$/i
const female = /^(f|w|females?|woman|women|girls?|xx|♀)$/i

/** The males, where the codes leave no doubt. In PLINK and LINKAGE, 1 is male, 2 female and 0 unknown. */
export function evidentMale(levels: string[]): string | undefined {
  const isPedigreeCode = levels.includes('2') && levels.every((level) => /^[012]$/.test(level) || isUsualFailure(level))
  // M is also mujer, beside H for hombre.
  const isEnglish = !levels.some((level) => /^h$/i.test(level))
  return levels.find((level) => (isEnglish && male.test(level)) || (isPedigreeCode && level === '1'))
}

/** The sexes are judged from the whole table, so that a level with only one of them is read alike. */
export function readSexes(table: Table, { sex, hemizygous }: SexSettings): Sexes | undefined {
  if (sex === undefined) return undefined
  const column = findColumn(table, sex, 'sex')
  const { codes, levels } = factorOf(column)
  const groupOf = (level: string): string => (male.test(level) ? 'm' : female.test(level) ? 'f' : level.toLowerCase())
  const isUnknown = (level: string): boolean =>
    isUsualFailure(level) || /^[u-]$/i.test(level) || (level === '0' && levels.includes('2'))
  const groups = [...new Set(levels.filter((level) => !isUnknown(level)).map(groupOf))]
  const single = hemizygous === undefined ? evidentMale(levels) : String(hemizygous)
  if (single === undefined ? groups.join() !== 'f' : !groups.includes(groupOf(single))) {
    const remedy = `Say which value of ${quoted(column.name)} has one copy of the locus ("hemizygous"): ${listed(levels.map(quoted), 'or')}.`
    throw new Refusal('missing-option', remedy, 'hemizygous')
  }
  if (groups.length > 2) {
    const sizes = groups.map((group) => codes.filter((code) => code >= 0 && groupOf(levels[code]) === group).length)
    const rarest = groups[sizes.lastIndexOf(Math.min(...sizes))]
    const code = levels.findIndex((level) => groupOf(level) === rarest)
    const fault = `${quoted(levels[code])} is a third value for sex. Correct it, or leave it blank if the sex is unknown.`
    throw cellRefusal(table, column, codes.indexOf(code), fault, 'sex')
  }
  const ofLevel = levels.map((level) => (isUnknown(level) ? 0 : groupOf(level) === groupOf(single ?? 'm') ? 1 : 2))
  return {
    column,
    levels: new Map(levels.map((level, code) => [level, ofLevel[code]])),
    copies: Uint8Array.from(codes, (code) => ofLevel[code] ?? 0),
    description: `${quoted(column.name)} is ${quoted(single ?? 'male')}`,
  }
}

/** The sexes of one level's rows. */
export function sexesOn(table: Table, sexes: Sexes): Sexes {
  if (!table.partOf) return sexes
  const copies = Uint8Array.from(table.partOf.rows, (row) => sexes.copies[row])
  return { ...sexes, copies, column: findColumn(table, sexes.column.name) }
}

export function dropUnknownSex(filter: RowFilter, { column, copies }: Sexes): void {
  filter.uses(column)
  filter.drop(`${quoted(column.name)} is unknown`, (row) => copies[row] === 0)
}
