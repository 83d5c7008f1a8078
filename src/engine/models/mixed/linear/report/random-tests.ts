import type { Fit } from '../../../../contract/problem'
import { likelihoodRatioTest } from '../../../../inference/tests'
import { sum } from '../../../../numeric/vector'
import type { ResultTable } from '../../../../result/result'
import { resultTable } from '../../../../result/tables'
import type { CovarianceBlock, GroupingFactor } from '../../grouping/factor'
import { effectWord } from '../estimands'
import { mixedLikelihood } from '../likelihood/likelihood'
import { buildMixed, type LinearMixedModel } from '../likelihood/model'

/** A simpler model, which lacks one random term. */
interface Removal {
  group: string
  term: string
  groupings: GroupingFactor[]
}

/** Every term that no other term of its block contains. So an intercept stays while it is correlated with a slope. */
function removalsOf(groupings: GroupingFactor[]): Removal[] {
  return groupings.flatMap((grouping) =>
    grouping.blocks.flatMap((block) => {
      const terms = [...new Set(block.terms)]
      const outermost = terms.filter((term) =>
        terms.every((other) => other === term || !term.variables.every((one) => other.variables.includes(one))),
      )
      return outermost.map((term): Removal => {
        const stays = <Item>(items: Item[]): Item[] => items.filter((_, i) => block.terms[i] !== term)
        const smaller: CovarianceBlock = {
          names: stays(block.names),
          columns: stays(block.columns),
          terms: stays(block.terms),
        }
        const blocks = grouping.blocks.map((one) => (one === block ? smaller : one)).filter(({ names }) => names.length)
        return {
          group: grouping.name,
          term: effectWord(block.names.length === 1 ? block.names[0] : term.name),
          groupings: groupings
            .map((one) => (one === grouping ? { ...one, blocks } : one))
            .filter((one) => one.blocks.length),
        }
      })
    }),
  )
}

function parametersOf(groupings: GroupingFactor[]): number {
  return sum(groupings.flatMap(({ blocks }) => blocks.map(({ names: { length } }) => (length * (length + 1)) / 2)))
}

/** NaN when the simpler model has no proper maximum. */
function maximisedLogLikelihood(
  { data, solver, start }: LinearMixedModel,
  groupings: GroupingFactor[],
  fit: Fit,
): number {
  if (groupings.length === 0) return solver.solve(solver.withBestSigma(start.map(() => 0))).logLikelihood
  const { outcome, last } = fit.refit(mixedLikelihood(buildMixed({ ...data, groupings }, solver.criterion)))
  return outcome === 'converged' ? last.logLikelihood : NaN
}

export function randomTestsTable(mixed: LinearMixedModel, fit: Fit): ResultTable {
  const { groupings } = mixed.data
  const full = fit.estimation.best.last.logLikelihood
  const removals = removalsOf(groupings)
  const logLikelihoods = removals.map((removal) => maximisedLogLikelihood(mixed, removal.groupings, fit))
  const tests = removals.map(({ term, groupings: nested }, i) =>
    likelihoodRatioTest(term, full, logLikelihoods[i], parametersOf(groupings) - parametersOf(nested)),
  )
  const failed = tests.some(({ statistic }) => statistic === null)
    ? ' A test is blank when one of its two fits missed its maximum.'
    : ''
  const note =
    'Each row refits the model without one term and its correlations. A variance of zero is on the boundary, ' +
    `so these p-values are too large, by a factor of two when df is 1.${failed}`
  return resultTable(
    { id: 'random-tests', title: 'Likelihood-ratio tests of random terms', note },
    [
      ['group', 'Group', 'text'],
      ['term', 'Without', 'text'],
      ['logLikelihood', 'Log-likelihood', 'fixed'],
      ['statistic', 'χ²', 'number'],
      ['df', 'df', 'df'],
      ['p', 'p', 'p'],
    ],
    removals.map(({ group, term }, i) => [group, term, logLikelihoods[i], tests[i].statistic, tests[i].df, tests[i].p]),
  )
}
