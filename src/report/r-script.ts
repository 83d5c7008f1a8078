import {
  factorOf,
  findColumn,
  isMissing,
  Refusal,
  rString,
  rStrings,
  sum,
  type Column,
  type ColumnType,
  type Result,
  type Table,
} from '../engine'
import { oneLine, safeFileName } from './escape'

/** The name, without its extension, under which a data set is exported. It is not the original's, which must not be replaced. */
export function exportedDataName(dataName: string): string {
  return safeFileName(`${dataName.replace(/\.\w+$/, '').slice(0, 40)} from Lacuna`)
}

/** More levels are identifiers, whose order does not matter. */
const mostLevelsListed = 100

function isLabelled(column: Column): boolean {
  return column.type === 'text' || (column.type === 'number' && column.spellings !== undefined)
}

/** Every cell is read as text, since R would make TRUE of T, 1 of 001, and nothing of NA. */
function readingLines(table: Table, used: Column[], dataName: string): string[] {
  const file = rString(`${exportedDataName(dataName)}.csv`)
  const converted = (conversion: string, type: ColumnType): string[] => {
    const names = used.filter((column) => column.type === type && !isLabelled(column)).map(({ name }) => name)
    return names.length > 0
      ? [`columns <- ${rStrings(names)}`, `data[columns] <- lapply(text[columns], ${conversion})`]
      : []
  }
  const factors = used.filter(isLabelled).map((column) => {
    const { levels } = factorOf(column)
    const order = levels.length <= mostLevelsListed ? `, levels = ${rStrings(levels)}` : ''
    return `data[[${rString(column.name)}]] <- factor(text[[${rString(column.name)}]]${order})`
  })
  const blanks = sum(used.map((column) => table.fileRows.filter((_, row) => isMissing(column, row)).length))
  return [
    `text <- read.csv(${file}, colClasses = "character", check.names = FALSE,`,
    '  na.strings = "", blank.lines.skip = FALSE, fileEncoding = "UTF-8-BOM")',
    '# The export puts an apostrophe before text that a spreadsheet would run as a formula.',
    String.raw`unguard <- function(x) sub("^'('*(\\s*[-=+@]|[\t\n]))", "\\1", x, perl = TRUE)`,
    'text[] <- lapply(text, unguard)',
    'names(text) <- unguard(names(text))',
    'data <- type.convert(text, as.is = TRUE)',
    ...converted('as.numeric', 'number'),
    ...converted('as.logical', 'boolean'),
    ...converted('as.character', 'date'),
    ...factors,
    '# If this fails, the file is not the one that Lacuna fitted. Export the data again.',
    `stopifnot(nrow(data) == ${table.fileRows.length}, sum(is.na(data[${rStrings(used.map(({ name }) => name))}])) == ${blanks})`,
  ]
}

function fitLines({ rCode, logLikelihood }: Result): string[] {
  if (rCode === undefined) return ['# R has no call that matches this fit.']
  return [...(logLikelihood === null ? [] : [`# Lacuna's log-likelihood: ${logLikelihood}`]), rCode]
}

/** A script that repeats a fit in R. It reads the data as Lacuna exports them, so that import choices and edits carry over. */
export function rScript(result: Result, table: Table, dataName: string): string {
  const { levels = [], subtitle } = result
  const fits = [result, ...levels.flatMap((level) => level.result ?? [])]
  if (fits.every(({ rCode }) => rCode === undefined))
    throw new Refusal('no-r-code', 'R has no call that matches this analysis.')
  const used = [...new Set(fits.flatMap(({ columns }) => columns))].map((name) => findColumn(table, name))
  const [by] = used
  // Each level has its own code, as its factors' levels and its knots are its own.
  const byLevel = levels.flatMap(({ level, result: own }) => [
    '',
    `# ${oneLine(`${by.name} = ${level}`)}`,
    `data <- whole[whole[[${rString(by.name)}]] %in% ${by.type === 'number' && !by.spellings ? level : rString(level)}, ]`,
    ...(own ? fitLines(own) : ['# Lacuna could not fit this level.']),
  ])
  return [
    `# ${oneLine(subtitle)}`,
    '# First save the data from Lacuna, with File > Export Data as CSV.',
    ...readingLines(table, used, dataName),
    ...(levels.length > 0 ? ['whole <- data', ...byLevel] : ['', ...fitLines(result)]),
    '',
  ].join('\n')
}
