import type { Model } from '../../../contract/model'
import type { Problem } from '../../../contract/problem'
import { choice, column, onlyWhen, optional, type Draft, type SettingsOf } from '../../../options/option'
import { Refusal } from '../../../result/refusal'
import type { Table } from '../../../table/table'
import { holdsGenotypes, firstRows } from '../calls/guess'
import { codingOption, missingOption } from '../calls/options'
import { settlesCodes } from '../calls/report'
import { countOptions, fromColumns, readCounts } from '../counts/read'
import { cellLikelihood } from '../multinomial/likelihood'
import { dirichletOption } from '../multinomial/prior'
import { countName, guessColumns, tally, type ClassSettings, type Tally } from '../counts/tally'
import { designs, type CrossDesign, type DesignName, type ThetaMultinomial } from './designs/crosses'
import { readMarkers } from './data/markers'
import { linkageEstimands, linkageModel, gridMaxima, thetaEstimand } from './likelihood'
import { cellsOption, multinomialOf, type CellSetting } from './designs/general'
import { describeLinkage, describeMultinomial } from './report/findings'

const designNames = Object.keys(designs) as DesignName[]
const designLabels = Object.fromEntries(designNames.map((name) => [name, designs[name].label])) as Record<
  DesignName,
  string
>

function classNames({ design, cells }: Draft): string[] {
  const given = (cells ?? []) as CellSetting[]
  const known = designNames.find((name) => name === design)
  const names = known ? designs[known].classes.cells.map(({ name }) => name) : given.map((cell) => cell.class.trim())
  return [...new Set(names)].filter(Boolean)
}

const { source, phenotype, count, counts } = countOptions(
  {
    label: 'Class',
    help: 'The column of classes, such as AB, Ab, aB and ab, or AaBb; capitals matter. Or the first marker’s calls.',
  },
  classNames,
)

const options = {
  design: choice(
    {
      label: 'Design',
      help: 'In coupling, one parent gave both A and B; in repulsion, each gave one. Markers are dominant unless said otherwise.',
    },
    { ...designLabels, multinomial: 'General multinomial' },
  ),
  cells: onlyWhen('to the general multinomial', (settings) => settings.design === 'multinomial', cellsOption),
  source,
  phenotype,
  secondMarker: onlyWhen(
    'to a cross read from columns',
    (settings) => settings.design !== 'multinomial' && settings.source !== 'typed',
    optional(
      column({ label: 'Second marker', help: 'If each marker has its own column of calls, such as A, H and B.' }),
    ),
  ),
  coding: onlyWhen('with a second marker', (settings) => settings.secondMarker !== undefined, codingOption),
  count,
  counts,
  missing: fromColumns(missingOption),
  'prior.dirichlet': dirichletOption(
    'Beta prior',
    'Gives the posterior mode under a symmetric Beta prior on θ, which pulls θ towards 0.5. A value of 1 is flat.',
  ),
}

function read(
  settings: SettingsOf<typeof options>,
  table: Table,
): { design?: CrossDesign; multinomial: ThetaMultinomial; observed: Tally } {
  const { design: name, phenotype: first = '', secondMarker } = settings
  if (name !== 'multinomial' && secondMarker !== undefined) {
    const { design, observed } = readMarkers(name, table, [first, secondMarker], settings)
    return { design, multinomial: design, observed }
  }
  const design: CrossDesign | undefined = name === 'multinomial' ? undefined : designs[name]
  const multinomial = design ?? multinomialOf(settings.cells ?? [])
  return { design, multinomial, observed: readCounts(settings, table, multinomial.classes) }
}

interface Trial {
  draft: Draft
  logLikelihood: number
}

/** The design under which the counts are likeliest, among those that can read a column of classes or two of calls. */
function guess(table: Table): Draft {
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
  const counted = table.columns.find(
    ({ name, type }) => type === 'number' && countName.test(name) && !/^(no|num)/i.test(name),
  )
  const columns = { phenotype: first, secondMarker, ...(counted && { count: counted.name }) }
  return likeliest(
    () => columns,
    (name) => {
      const { design, observed } = readMarkers(name, table, [first, secondMarker], columns)
      return gridMaxima(design, observed.counts)[0][1]
    },
  ).draft
}

export const linkage: Model<typeof options, Problem> = {
  key: 'linkage',
  title: 'Linkage',
  family: 'Genetics',
  settles: settlesCodes,
  summary: 'The recombination fraction between two markers, from the offspring of a cross.',
  options,
  equalityTest: 'Equal recombination fractions',
  withoutData: { design: 'f2-coupling', counts: {} },
  guess,
  build: (problem) => problem,
  check(settings, table) {
    const { design, multinomial, observed } = read(settings, table)
    const concentration = settings['prior.dirichlet']
    const model = linkageModel(multinomial, observed.counts, concentration)
    const subject = design && !design.thetaFormula ? 'r' : 'θ'
    return {
      likelihood: cellLikelihood(model, observed.counts),
      estimands: design ? linkageEstimands(design, model, observed.counts) : [thetaEstimand(model, 'θ')],
      sample: observed.sample,
      parameters: 1,
      prior: concentration === undefined ? undefined : `a Beta(${concentration}, ${concentration}) prior on ${subject}`,
      comparability: observed.comparability,
      describe: (fit) =>
        design ? describeLinkage(design, model, observed, fit) : describeMultinomial(multinomial, model, observed, fit),
    }
  },
}
