import { rNumberVector, rRepeatRows, rString, rStrings, rVector } from '../../../../result/r-code'
import type { Column } from '../../../../table/table'
import { untyped } from '../../calls/codings/texts'
import type { Call, Locus } from '../../calls/locus/call'
import type { CallReading } from '../../calls/read'

const rAlleles = (alleles: string[]): string => rVector(alleles.map((one) => (one === untyped ? 'NA' : rString(one))))

/** Finds each row's cell among `cells`. R would print 100000 as 1e+05, so numbers are matched as numbers. */
function rMatch(column: Column, cells: string[]): string {
  const values = `data[[${rString(column.name)}]]`
  if (column.type === 'number' && !column.spellings)
    return `match(${values}, ${rNumberVector(cells.map((cell) => (cell ? Number(cell) : NaN)))})`
  return `match(trimws(${values}), ${rAlleles(cells)})`
}

/** The place of each row's cells among the distinct cells of `calls`, with the first call that has each. */
function rLookup(columns: Column[], all: Call[]): { calls: Call[]; place: string } {
  const calls = [...new Map(all.map((call) => [call.cells.join('\0'), call])).values()]
  const cells = columns.map((_, side) => [...new Set(calls.map((call) => call.cells[side]))])
  const places = columns.map((column, side) => rMatch(column, cells[side]))
  if (columns.length === 1) return { calls, place: places[0] }
  const keys = calls.map((call) => cells.map((own, side) => own.indexOf(call.cells[side]) + 1).join(' '))
  return { calls, place: `match(paste(${places.join(', ')}), ${rStrings(keys)})` }
}

/** Two columns of alleles for each locus, as Lacuna read them for people with one copy or with two. */
function rGenotypes(loci: Locus[], hasOneCopy: boolean): string {
  const blocks = loci.map((locus) => {
    const own = locus.calls.filter((call) => Boolean(call.hasOneCopy) === hasOneCopy && call.genotypes.length > 0)
    if (own.length === 0) return 'matrix(NA, nrow(data), 2)'
    const { calls, place } = rLookup(locus.columns, own)
    const sides = [0, 1].map((side) => rAlleles(calls.map(({ genotypes: [alleles] }) => alleles[side] ?? alleles[0])))
    return `cbind(${sides.join(', ')})[${place}, , drop = FALSE]`
  })
  return `cbind(\n  ${blocks.join(',\n  ')})`
}

/** Without a column for sex, those have one copy whose cells at every locus occur in such people. */
function rCopies({ loci, sexes }: CallReading): string {
  if (sexes) return `c(${[...sexes.levels.values()].join(', ')})[${rMatch(sexes.column, [...sexes.levels.keys()])}]`
  const tests = loci.map(
    ({ columns, calls }) =>
      `!is.na(${
        rLookup(
          columns,
          calls.filter((call) => call.hasOneCopy),
        ).place
      })`,
  )
  return `ifelse(${tests.join(' &\n  ')}, 1, 2)`
}

/** haplo.em cannot sum over an ambiguous typing, so there is no code for data that have one. */
export function rCode(reading: CallReading, count?: string): string | undefined {
  const { loci, sexes } = reading
  const calls = loci.flatMap((locus) => locus.calls)
  if (calls.some(({ genotypes }) => genotypes.length > 1)) return undefined
  const isXLinked = sexes !== undefined || calls.some(({ hasOneCopy }) => hasOneCopy)
  const ofOneCopy = (): string[] => [
    '# Someone with one copy enters as half of a homozygote, which has the same likelihood.',
    `copies <- ${rCopies(reading)}`,
    `single <- ${rGenotypes(loci, true)}`,
    'geno[copies %in% 1, ] <- single[copies %in% 1, ]',
    'geno[!copies %in% 1:2, ] <- NA',
  ]
  const labels = rStrings(loci.map(({ name }) => name))
  return [
    'library(haplo.stats)',
    ...rRepeatRows(count),
    '# Each call is looked up among those that Lacuna read. Any other is a failed call.',
    `geno <- ${rGenotypes(loci, false)}`,
    ...(isXLinked ? ofOneCopy() : []),
    'typed <- rowSums(!is.na(geno)) > 0',
    'set.seed(1)',
    `haplo.em(geno[typed, ], locus.label = ${labels}, miss.val = NA${isXLinked ? ', weight = copies[typed] / 2' : ''})`,
  ].join('\n')
}
