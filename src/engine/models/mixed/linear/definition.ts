import type { Model } from '../../../contract/model'
import type { Problem } from '../../../contract/problem'
import { referencesOf, refuseUnusedReferences } from '../../../formula/options'
import { printExpression } from '../../../formula/print'
import { parseFormula } from '../../../formula/terms'
import type { Estimable } from '../../../inference/estimand'
import { fingerprint } from '../../../numeric/hash'
import { meanEstimands, meansGrids, type MeansGrid } from '../../../regression/marginal-means'
import { ReferenceGrid } from '../../../regression/reference-grid'
import { blaming } from '../../../result/refusal'
import type { Comparability } from '../../../result/result'
import type { Table } from '../../../table/table'
import { effectsOf } from '../grouping/factor'
import { readData } from './data/read'
import { withResponse } from './data/standardise'
import { fixedCombinations, fixedEstimands, intraclassEstimands, varianceEstimands } from './estimands'
import { guessFormula } from './guess'
import { mixedLikelihood } from './likelihood/likelihood'
import { assemble, buildMixed, type LinearMixedModel } from './likelihood/model'
import { randomEffectsPrior, type RandomEffectsPrior } from './likelihood/prior'
import type { LikelihoodCriterion } from './likelihood/solver/solver'
import { linearMixedOptions, type LinearMixedSettings } from './options'
import { drawResponse } from './predictions'
import { describeMixed } from './report/findings'
import { residualsTable } from './report/tables'

/** Testing the random terms refits the model once for each, so above this size it waits to be asked for. */
const largestSizeTestedUnasked = 50_000

interface CheckedModel {
  settings: LinearMixedSettings
  mixed: LinearMixedModel
  prior?: RandomEffectsPrior
  reference: ReferenceGrid
  grids: MeansGrid[]
}

export const linearMixedModel: Model<typeof linearMixedOptions, CheckedModel> = {
  key: 'mixed',
  title: 'Linear mixed model',
  family: 'Mixed models',
  summary: 'Regression for repeated or grouped measurements, with intercepts and slopes that vary by group.',
  options: linearMixedOptions,
  guess: (table) => {
    const formula = guessFormula(table)
    return formula ? { formula } : {}
  },
  check: (settings, table) => blaming('formula', () => check(settings, table)),
  build,
}

/** The rows are reduced here, since only the reduction shows whether the groups fit them exactly. */
function check(settings: LinearMixedSettings, table: Table): CheckedModel {
  const { formula, criterion, 'prior.inverseWishart.df': df, 'prior.inverseWishart.scale': scale } = settings
  const references = referencesOf(settings.reference)
  const data = readData(parseFormula(formula, table), table, references)
  refuseUnusedReferences(references, [data.fixed, ...data.groupings.flatMap(({ designs }) => designs)])
  const mixed = buildMixed(data, criterion)
  const { standardised, coordinates } = mixed
  const names = effectsOf(data.groupings).map(({ group, name }) =>
    data.groupings.length > 1 ? `${name} by ${group}` : name,
  )
  const prior = df && scale ? randomEffectsPrior(df, scale, names, coordinates, standardised.toEffects) : undefined
  const reference = new ReferenceGrid(data.fixed, standardised.fixed.kept)
  const grids = meansGrids(reference, settings.means, data, 'fixed effects')

  return { settings, mixed, prior, reference, grids }
}

function build({ settings, mixed, prior, reference, grids }: CheckedModel): Problem {
  const { formula, criterion } = settings
  const { data, standardised, coordinates, solver } = mixed
  const estimableOf = (model: LinearMixedModel): Estimable => ({
    likelihood: mixedLikelihood(model, prior),
    estimands: [
      ...fixedEstimands(model),
      ...varianceEstimands(model),
      ...intraclassEstimands(model),
      ...grids.flatMap((grid) => meanEstimands(grid, fixedCombinations(model))),
    ],
  })
  const estimable = estimableOf(mixed)
  const isTooSlow = settings.randomTests === 'auto' && estimable.likelihood.size > largestSizeTestedUnasked
  const randomTests = prior || settings.randomTests === 'never' ? 'unwanted' : isTooSlow ? 'slow' : 'wanted'
  const adjustment = settings.adjustment ?? 'tukey'
  return {
    ...estimable,
    simulate: (point, draws) => {
      const response = drawResponse(mixed, point, draws)
      return estimableOf(assemble(data, withResponse(standardised, response), solver.reduced, criterion))
    },
    sample: data.sample,
    parameters: standardised.fixed.kept.length + coordinates.entries.length + 1,
    restricted: criterion === 'REML',
    prior: prior?.description,
    comparability: () => comparabilityOf(mixed, criterion),
    describe: (fit) =>
      describeMixed(
        mixed,
        { formula: formula.trim(), reference, grids, adjustment, testType: settings.termTests, randomTests },
        fit,
      ),
    rowTables: (fit) => [residualsTable(mixed, fit)],
  }
}

function comparabilityOf(mixed: LinearMixedModel, criterion: LikelihoodCriterion): Comparability {
  const { sample, response, formula, fixed } = mixed.data
  const keys = mixed.standardised.fixed.kept.map((column) => fixed.coefficients[column].key).sort()
  const variances = varianceEstimands(mixed).map(({ name }) => name)
  const offsets = formula.fixed.offsets.map(printExpression).sort()
  const fixedPart = [...keys, ...offsets]
  return {
    outcome: fingerprint([sample.rows, response]),
    restricted: criterion === 'REML' ? fingerprint(fixedPart) : undefined,
    // Models with other offsets are not nested, whatever their terms.
    families: [['mixed', ...offsets].join(' + ')],
    terms: [...fixedPart, ...variances],
    boundaryTerms: variances.slice(0, effectsOf(mixed.data.groupings).length),
  }
}
