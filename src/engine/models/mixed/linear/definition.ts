import { z } from 'zod'
import type { Model } from '../../../contract/model'
import type { Problem } from '../../../contract/problem'
import { formulaOption, referenceOption, referencesOf, refuseUnusedReferences } from '../../../formula/options'
import { printExpression } from '../../../formula/print'
import { parseFormula, predictorsOf } from '../../../formula/terms'
import type { Estimable } from '../../../inference/estimand'
import { fingerprint } from '../../../numeric/hash'
import { choice, number, onlyWhen, optional, withDefault, type Option, type SettingsOf } from '../../../options/option'
import { meanEstimands, meansGrids } from '../../../regression/marginal-means'
import { meansOptions, termTestsOption } from '../../../regression/options'
import { ReferenceGrid } from '../../../regression/reference-grid'
import { blaming } from '../../../result/refusal'
import type { Comparability } from '../../../result/result'
import type { Table } from '../../../table/table'
import { assemble, buildMixed } from './likelihood/model'
import { readData } from './data/read'
import { effectsOf, fixedCombinations, fixedEstimands, varianceEstimands, type Mixed } from './estimands'
import { intraclassEstimands } from './report/r-squared'
import { guessFormula } from './guess'
import { mixedLikelihood } from './likelihood/likelihood'
import { drawResponse } from './predictions'
import { inverseWishart } from './likelihood/prior'
import { describeMixed, residualsTable } from './report/findings'
import type { Criterion } from './likelihood/solver/solver'
import { withResponse } from './data/standardise'

/** Testing the random terms refits the model once for each, so above this size it waits to be asked for. */
const largestSizeTestedUnasked = 50_000

const scaleOption: Option<number | number[]> = {
  label: 'Inverse-Wishart scale',
  help: 'The diagonal of the scale matrix, in squared units: one number, or one for each random effect.',
  section: 'prior',
  schema: z.union([z.number().positive(), z.array(z.number().positive()).min(1).max(100)]),
  expects: 'a positive number, or a list with one for each random effect',
  control: () => ({ kind: 'numbers' }),
}

const options = {
  formula: formulaOption(
    { label: 'Formula', help: 'The response, the fixed effects, and in brackets what varies from group to group.' },
    'a formula such as y ~ x + (1 | group)',
  ),
  criterion: withDefault(
    'REML',
    choice(
      { label: 'Criterion', help: 'REML gives less biased variances. Use ML to compare models’ fixed effects.' },
      { REML: 'REML', ML: 'ML' },
    ),
  ),
  ...meansOptions('formula', (text, table) => parseFormula(text, table).fixed),
  termTests: termTestsOption,
  randomTests: withDefault(
    'auto',
    choice(
      {
        label: 'Test random terms',
        help: 'Each likelihood-ratio test refits the model, which is slow on large data.',
        section: 'more',
      },
      { auto: 'If quick', always: 'Always', never: 'Never' },
    ),
  ),
  reference: referenceOption('formula', (text, table) => predictorsOf(parseFormula(text, table))),
  'prior.inverseWishart.df': optional(
    number(
      {
        label: 'Inverse-Wishart df',
        help: 'A prior on the random effects’ covariance, which keeps it off the boundary. More df make it stronger.',
        section: 'prior',
      },
      z.number().positive().max(1e9),
      'a positive number',
      'No prior',
    ),
  ),
  'prior.inverseWishart.scale': onlyWhen(
    'when “prior.inverseWishart.df” is given',
    (settings) => settings['prior.inverseWishart.df'] !== undefined,
    scaleOption,
  ),
}

export const mixedModel: Model<typeof options, Problem> = {
  key: 'mixed',
  title: 'Linear mixed model',
  family: 'Mixed models',
  summary: 'Regression for repeated or grouped measurements, with intercepts and slopes that vary by group.',
  options,
  guess: (table) => {
    const formula = guessFormula(table)
    return formula ? { formula } : {}
  },
  check: (settings, table) => blaming('formula', () => prepare(settings, table)),
  build: (problem) => problem,
}

function prepare(settings: SettingsOf<typeof options>, table: Table): Problem {
  const { formula, criterion, 'prior.inverseWishart.df': df, 'prior.inverseWishart.scale': scale } = settings
  const references = referencesOf(settings.reference)
  const data = readData(parseFormula(formula, table), table, references)
  refuseUnusedReferences(references, [data.fixed, ...data.groupings.flatMap(({ designs }) => designs)])
  const mixed = buildMixed(data, criterion)
  const { standardised, coordinates, solver } = mixed
  const names = effectsOf(data).map(({ group, name }) => (data.groupings.length > 1 ? `${name} by ${group}` : name))
  const prior = df && scale ? inverseWishart(df, scale, names, coordinates, standardised.toEffects) : undefined
  const reference = new ReferenceGrid(data.fixed, standardised.fixed.kept)
  const grids = meansGrids(reference, settings.means, data, 'fixed effects')

  const estimableOf = (model: Mixed): Estimable => ({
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
    prior: prior?.words,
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

function comparabilityOf(mixed: Mixed, criterion: Criterion): Comparability {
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
    boundaryTerms: variances.slice(0, effectsOf(mixed.data).length),
  }
}
