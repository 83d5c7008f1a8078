import type { Model } from '../../../contract/model'
import type { Problem } from '../../../contract/problem'
import { column, onlyWhen, optional, toggle, type Draft, type SettingsOf } from '../../../options/option'
import type { Table } from '../../../table/table'
import { lociIn, firstRows } from '../calls/guess'
import { codingOption, hemizygousOption, missingOption, sexOption, singleAlleleOption } from '../calls/options'
import { settlesCodes } from '../calls/report'
import { countOptions, fromColumns, readCounts, readTyped } from '../counts/read'
import { dirichletOption } from '../multinomial/prior'
import { guessColumns, matchScoreOf, type Tally } from '../counts/tally'
import { readMarker } from './data/marker'
import { alleleEstimands, alleleLikelihood, alleleModel } from './likelihood'
import { isMarker, presetNames } from './systems/presets'
import { describeAlleles } from './report/findings'
import { phenotypeNames, systemOf, systemOption, type DominanceSystem } from './systems/system'
import { tallyBySex } from './data/x-linked'

const { source, phenotype, count, counts } = countOptions(
  {
    label: 'Phenotype',
    help: 'The column of observed types, such as A, B, AB and O, or of genotypes such as 120/124.',
  },
  (settings) => phenotypeNames(settings.system),
)

const options = {
  system: systemOption,
  source,
  phenotype,
  secondAllele: onlyWhen(
    'to a codominant marker read from columns',
    (settings) => isMarker(settings.system) && settings.source !== 'typed',
    optional(column({ label: 'Second allele', help: 'If each allele has its own column, the second of them.' })),
  ),
  coding: onlyWhen(
    'to a marker whose alleles share a column',
    (settings) => isMarker(settings.system) && settings.secondAllele === undefined,
    codingOption,
  ),
  count,
  counts,
  missing: onlyWhen(
    'to a marker, or when the counts are not typed',
    (settings) => isMarker(settings.system) || settings.source !== 'typed',
    missingOption,
  ),
  singleAllele: onlyWhen('to a codominant marker', (settings) => settings.system === 'codominant', singleAlleleOption),
  sex: fromColumns(sexOption),
  hemizygous: hemizygousOption,
  blanksAreNull: onlyWhen(
    'to a marker with a null allele read from columns',
    (settings) => settings.system === 'null-allele' && settings.source !== 'typed',
    toggle({
      label: 'Blanks are null homozygotes',
      help: 'Otherwise a blank, or a code for a failed call, is left out.',
    }),
  ),
  'prior.dirichlet': dirichletOption(
    'Dirichlet prior',
    'Gives the posterior mode. A value of 5 adds 4 copies of each allele to the data; 1 adds none.',
  ),
}

function read(settings: SettingsOf<typeof options>, table: Table): { system: DominanceSystem; observed: Tally } {
  const { system: name, counts: typed } = settings
  if (isMarker(name))
    return typed
      ? readTyped(settings, typed, (own, columns) => readMarker(name, { ...settings, ...columns }, own, 'counts'))
      : readMarker(name, settings, table, 'phenotype')
  const system = systemOf(name)
  return { system, observed: tallyBySex(table, settings, system) ?? readCounts(settings, table, system) }
}

/** The preset that reads most of some column; failing that, a marker if there are genotypes. */
function guess(table: Table): Draft {
  const sample = firstRows(table)
  const matchScores = presetNames.map((name) => (name === 'recessive' ? 0.9 : 1) * matchScoreOf(sample, systemOf(name)))
  const system = presetNames[matchScores.indexOf(Math.max(...matchScores))]
  const columns = guessColumns(table, systemOf(system))
  const [locus] = Math.max(...matchScores) < 2 ? lociIn(sample) : []
  if (!locus) return { system, ...columns }
  const [first, secondAllele] = locus.columns
  const counted = columns.count && !locus.columns.includes(columns.count)
  return {
    system: 'codominant',
    phenotype: first,
    ...(secondAllele && { secondAllele }),
    ...(counted && { count: columns.count }),
  }
}

export const alleles: Model<typeof options, Problem> = {
  key: 'alleles',
  title: 'Allele frequencies',
  family: 'Genetics',
  settles: settlesCodes,
  summary: 'Allele frequencies from phenotypes that hide the genotype, as ABO blood groups do.',
  options,
  equalityTest: 'Equal allele frequencies',
  withoutData: { system: 'ABO', counts: {} },
  guess,
  build: (problem) => problem,
  check(settings, table) {
    const { system, observed } = read(settings, table)
    const concentration = settings['prior.dirichlet']
    const model = alleleModel(system.alleles, observed.cells, observed.counts, concentration)
    return {
      likelihood: alleleLikelihood(system, model, observed.counts),
      estimands: alleleEstimands(system, model),
      sample: observed.sample,
      parameters: system.alleles.length - 1,
      prior: concentration === undefined ? undefined : `a Dirichlet(${concentration}) prior on the frequencies`,
      comparability: observed.comparability,
      describe: (fit) => describeAlleles(system, model, observed, fit),
    }
  },
}
