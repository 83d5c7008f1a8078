import type { Draft } from '../../../options/option'
import { Refusal } from '../../../result/refusal'
import type { Table } from '../../../table/table'
import { firstRows, holdsGenotypes } from '../calls/guess'
import { guessColumns, isCountColumn } from '../counts/guess'
import { tally, type ClassSettings } from '../counts/tally'
import { readMarkers } from './data/markers'
import { designNames, designs, type DesignName } from './designs/crosses'
import { gridMaxima } from './likelihood'

interface Trial {
  draft: Draft
  logLikelihood: number
}

/** The design under which the counts are likeliest, among those that can read a column of classes or two of calls. */
export function guessLinkage(table: Table): Draft {
  const likeliest = (draftOf: (design: DesignName) => Draft, logLikelihoodOf: (design: DesignName) => number): Trial =>
    designNames
      .map((design) => {
        try {
          return { draft: { ...draftOf(design), design }, logLikelihood: logLikelihoodOf(design) }
        } catch (error) {
          // The form shows what is wrong with the columns.
          if (error instanceof Refusal) return { draft: { ...draftOf(design), design }, logLikelihood: -Infinity }
          throw error
        }
      })
      .reduce((best, trial) => (trial.logLikelihood > best.logLikelihood ? trial : best))
  const columnsFor = (design: DesignName): ClassSettings => guessColumns(table, designs[design].classes)
  const ofClasses = likeliest(
    (design) => ({ ...columnsFor(design) }),
    (design) => gridMaxima(designs[design], tally(table, columnsFor(design), designs[design].classes).counts)[0][1],
  )
  const markers =
    ofClasses.logLikelihood > -Infinity ? [] : firstRows(table, 200).columns.slice(0, 100).filter(holdsGenotypes)
  if (markers.length < 2) return ofClasses.draft
  const [first, secondMarker] = markers.map(({ name }) => name)
  const counted = table.columns.find(isCountColumn)
  const columns = { phenotype: first, secondMarker, ...(counted && { count: counted.name }) }
  return likeliest(
    () => columns,
    (name) => {
      const { design, observed } = readMarkers(name, table, [first, secondMarker], columns)
      return gridMaxima(design, observed.counts)[0][1]
    },
  ).draft
}
