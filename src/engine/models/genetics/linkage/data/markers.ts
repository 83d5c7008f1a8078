// The classes of a cross, from a column of calls for each of its two markers.

import { quoted } from '../../../../result/words'
import { RowFilter } from '../../../../table/rows'
import type { Table } from '../../../../table/table'
import type { CallSettings } from '../../calls/options'
import { readCalls, type CallReading } from '../../calls/read'
import { describeCalls } from '../../calls/report'
import { tallyOf, type Tally } from '../../counts/tally'
import { anyOf } from '../../multinomial/cells'
import { designs, type CrossDesign, type DesignName } from '../designs/crosses'
import { gridMaxima } from '../likelihood'
import { codingOf } from './dominance'
import { dosagesOf, recessiveDosage } from './dosages'
import { formsOf, lettered, merged, type Forms } from './forms'
import { inbredWarnings, phaseWarnings } from './warnings'

/** The design with the classes that the markers can show, and their counts. */
function countClasses(
  name: DesignName,
  table: Table,
  { loci }: CallReading,
  count?: string,
): { design: CrossDesign; observed: Tally; forms: Forms[] } {
  const dosages = loci.map((locus) => dosagesOf(table, locus))
  const forms = loci.map((locus, at) =>
    formsOf(name, table, locus, dosages[at]).map((own) => own.map((form) => lettered(form, at))),
  )
  const design = name.includes('codominant') ? merged(designs[name], dosages.map(recessiveDosage)) : designs[name]
  const { cells, read } = design.classes

  // With one marker untyped, an individual says nothing of recombination.
  const filter = new RowFilter(table, count)
  loci.forEach(({ columns: [column], callOf }, at) => {
    filter.uses(column)
    filter.drop(`${quoted(column.name)} is missing`, (row) => forms[at][callOf[row]].length === 0)
  })
  const classes = forms[0].map((firsts) =>
    forms[1].map((seconds) => {
      const names = firsts.flatMap((first) => seconds.map((second) => read(first + second)))
      return anyOf(cells.filter((cell) => names.includes(cell.name)))
    }),
  )
  const observed = tallyOf(filter.finish(), cells, (row) => classes[loci[0].callOf[row]][loci[1].callOf[row]])
  return { design: { ...design, classes: { ...design.classes, cells: observed.cells } }, observed, forms }
}

export function readMarkers(
  name: DesignName,
  table: Table,
  columns: string[],
  given: CallSettings,
): { design: CrossDesign; observed: Tally } {
  const settings: CallSettings = { ...given, singleAllele: 'homozygote' }
  const chosen = columns.map((column) => ({
    name: column,
    columns: [column],
    coding: codingOf(name, table, column, settings),
  }))
  const reading = readCalls(table, chosen, settings, 'phenotype')
  const { design, observed, forms } = countClasses(name, table, reading, settings.count)
  const { table: calls, statement } = describeCalls(reading, observed.sample, (call, locus) => {
    const own = forms[reading.loci.indexOf(locus)][locus.calls.indexOf(call)]
    return own.length > 0 ? own.join(' or ') : 'failed call'
  })
  const logLikelihoodUnder = (phase: DesignName): number => {
    const trial = countClasses(phase, table, reading, settings.count)
    return gridMaxima(trial.design, trial.observed.counts)[0][1]
  }
  // Any two codes serve in a backcross, up to the phase.
  const callWarnings = reading.warnings.filter(
    ({ code }) => code !== 'doubtful-coding' || !name.startsWith('backcross'),
  )
  const text = `${statement.text} Marker A is ${quoted(columns[0])} and marker B is ${quoted(columns[1])}.`
  return {
    design,
    observed: {
      ...observed,
      statements: [{ tone: 'note', text }],
      warnings: [...callWarnings, ...inbredWarnings(name, reading.loci), ...phaseWarnings(name, logLikelihoodUnder)],
      tables: [calls],
      understood: reading.understood,
    },
  }
}
