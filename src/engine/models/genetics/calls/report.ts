// The table and statement that show how each call was read.

import type { Cell, Result, ResultTable, Statement } from '../../../result/result'
import { resultTable } from '../../../result/tables'
import { counted, listed, quoted } from '../../../result/words'
import type { Sample } from '../../../table/rows'
import { codings } from './codings/codings'
import { untyped } from './codings/texts'
import { alleleOrder, isSingle, writtenAs, type Call, type Locus } from './locus/call'
import type { CallReading } from './read'

/** With more distinct calls at a locus, those that say just what they were read as share a row. */
const mostListed = 12

export function genotypeName(alleles: string[]): string {
  const typed = alleles.filter((allele) => allele !== untyped)
  return [...typed, ...alleles.slice(typed.length).map(() => '?')].join('/')
}

export function readAs(call: Call): string {
  const text = listed(call.genotypes.map(genotypeName), 'or', 6) || 'failed call'
  return isSingle(call) ? `${text} (one copy)` : text
}

function isAsWritten({ cells, genotypes }: Call): boolean {
  const written = cells.length === 2 ? [...cells] : cells[0].split(/[/|]/)
  return (
    genotypes.length === 1 &&
    !genotypes[0].includes(untyped) &&
    written.sort(alleleOrder).join() === genotypes[0].join()
  )
}

/** Individuals with each call, those left out included. */
function totalsOf({ calls, callOf }: Locus, sample: Sample): Float64Array {
  const totals = new Float64Array(calls.length)
  for (const { rows, weights } of sample.leftOut ? [sample, sample.leftOut] : [sample])
    for (let at = 0; at < rows.length; at++) totals[callOf[rows[at]]] += weights[at]
  return totals
}

function rowsOf(locus: Locus, sample: Sample, describe: (call: Call) => string): Cell[][] {
  const totals = totalsOf(locus, sample)
  const occurring = locus.calls
    .map((call, at) => ({ call, total: totals[at] }))
    .filter(({ total }) => total > 0)
    .sort((one, other) => alleleOrder(writtenAs(one.call), writtenAs(other.call)))
  const plain =
    occurring.length > mostListed ? occurring.filter(({ call }) => isAsWritten(call) && !isSingle(call)) : []
  const shared = new Set(plain)
  const rows = occurring
    .filter((one) => !shared.has(one))
    .map(({ call, total }) => [writtenAs(call), describe(call), total])
  const total = plain.reduce((sum, one) => sum + one.total, 0)
  if (plain.length > 0) rows.unshift([counted(plain.length, 'genotype'), 'as written', total])
  return rows.map((row) => [locus.name, ...row])
}

const descriptionOf = ({ coding }: Locus): string =>
  coding ? codings[coding].description : 'one allele in each of two columns'

/** `describe` gives what a model took a call for, where that is more than its genotype. */
export function describeCalls(
  { loci, sexes, notes }: CallReading,
  sample: Sample,
  describe: (call: Call, locus: Locus) => string = readAs,
): { table: ResultTable; statement: Statement } {
  const sentences = [...new Set(loci.map(descriptionOf))].map((description) => {
    const names = loci.filter((locus) => descriptionOf(locus) === description).map(({ name }) => quoted(name))
    return `Read ${listed(names, 'and', 4)} as ${description}.`
  })
  if (sexes) sentences.push(`There is one copy where ${sexes.description}.`)
  const labels = [...new Set(loci.flatMap(({ label }) => label ?? []))].map(quoted)
  if (labels.length > 0) sentences.push(`Took ${listed(labels)} to name the locus, not an allele.`)
  sentences.push(...notes)
  const isEvident = loci.every(({ coding }) => coding === undefined || coding === 'marked' || coding === 'joined')
  return {
    table: resultTable(
      { id: 'calls', title: 'How the calls were read', section: 'details', note: 'Any phase in the data is ignored.' },
      [
        ['locus', 'Locus', 'text'],
        ['written', 'Written', 'text'],
        ['read', 'Read as', 'text'],
        ['individuals', 'Individuals', 'integer'],
      ],
      loci.flatMap((locus) => rowsOf(locus, sample, (call) => describe(call, locus))),
    ),
    statement: { tone: isEvident && !sexes && labels.length === 0 ? 'good' : 'note', text: sentences.join(' ') },
  }
}

/** A code such as -9 among calls has been read as a failed call, or named in a warning. */
export function settlesCodes({ understood }: Result, code: string, column: string): boolean {
  return /^possible-(missing-code|code-in-text)$/.test(code) && understood?.includes(column) === true
}
