import type { Model } from '../../../contract/model'
import { settlesCodes } from '../calls/report'
import { readPhenotypes, type AlleleData } from './data/read'
import { alleleEstimands } from './estimands'
import { guessAlleles } from './guess'
import { alleleLikelihood, alleleModel } from './likelihood'
import { alleleOptions } from './options'
import { describeAlleles } from './report/findings'

interface CheckedAlleles extends AlleleData {
  concentration?: number
}

export const alleles: Model<typeof alleleOptions, CheckedAlleles> = {
  key: 'alleles',
  title: 'Allele frequencies',
  family: 'Genetics',
  settles: settlesCodes,
  summary: 'Allele frequencies from phenotypes that hide the genotype, as ABO blood groups do.',
  options: alleleOptions,
  equalityTest: 'Equal allele frequencies',
  withoutData: { system: 'ABO', counts: {} },
  guess: guessAlleles,
  check: (settings, table) => ({ ...readPhenotypes(settings, table), concentration: settings['prior.dirichlet'] }),
  build({ system, observed, concentration }) {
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
