import type { Model } from '../../../contract/model'
import { settlesCodes } from '../calls/report'
import { cellLikelihood } from '../multinomial/likelihood'
import { readOffspring, type LinkageData } from './data/read'
import { linkageEstimands, thetaEstimand } from './estimands'
import { guessLinkage } from './guess'
import { linkageModel } from './likelihood'
import { linkageOptions } from './options'
import { describeLinkage, describeMultinomial } from './report/findings'

interface CheckedLinkage extends LinkageData {
  concentration?: number
}

export const linkage: Model<typeof linkageOptions, CheckedLinkage> = {
  key: 'linkage',
  title: 'Linkage',
  family: 'Genetics',
  settles: settlesCodes,
  summary: 'The recombination fraction between two markers, from the offspring of a cross.',
  options: linkageOptions,
  equalityTest: 'Equal recombination fractions',
  withoutData: { design: 'f2-coupling', counts: {} },
  guess: guessLinkage,
  check: (settings, table) => ({ ...readOffspring(settings, table), concentration: settings['prior.dirichlet'] }),
  build({ design, multinomial, observed, concentration }) {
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
