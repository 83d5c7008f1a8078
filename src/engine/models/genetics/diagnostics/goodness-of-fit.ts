import type { Fit } from '../../../contract/problem'
import { heldCoordinates } from '../../../em/boundary'
import { chiSquareTest } from '../../../inference/tests'
import { scaled, sum, type Vector } from '../../../numeric/vector'
import type { Chart } from '../../../result/chart'
import type { ResultTable, Statement, Test } from '../../../result/result'
import { resultTable, testsTable } from '../../../result/tables'
import { counted } from '../../../result/words'
import { cellProbabilities, type CellModel, type ObservedCell } from '../multinomial/cells'
import { cellLikelihood } from '../multinomial/likelihood'
import { countsChart } from './counts-chart'
import { monteCarloPValue, pearsonStatistic, simulatedSamples } from './parametric-bootstrap'

export const significanceLevel = 0.05
/** Below this expected count, the chi-square approximation to Pearson's statistic is not trusted. */
export const smallExpectedCount = 5

export interface GoodnessOfFit {
  /** Pearson's test, then its Monte Carlo form where expected counts are small. */
  tests: Test[]
  /** Completes "… was checked"; empty when there is no test. */
  method: string
  tables: ResultTable[]
  charts: Chart[]
  statements: Statement[]
}

/** At the maximum of the likelihood itself, without any prior. */
export function maximumLikelihoodPoint(model: CellModel, counts: Vector, fit: Fit): Vector {
  const { best } = fit.estimation
  const atMaximum = best.outcome === 'converged' && !best.draws && (model.concentration ?? 1) === 1
  return (atMaximum ? best : fit.refit(cellLikelihood({ ...model, concentration: 1 }, counts))).last.point
}

/**
 * The counts of the exclusive classes, if they can be tested alone. Ambiguous calls are not a random sample, and leaving
 * out m of n moves a residual by about 2m/√n.
 */
export function testableCounts(cells: ObservedCell[], counts: Vector): Vector | undefined {
  const exclusive = counts.filter((_, at) => !cells[at].partial)
  const ambiguous = sum(counts.filter((_, at) => cells[at].partial === 'ambiguous'))
  return sum(exclusive) > 0 && ambiguous <= Math.sqrt(sum(exclusive)) / 4 ? exclusive : undefined
}

/**
 * Observed against expected counts, with Pearson's test. `advice` says what a poor fit would mean. Where there are partial
 * classes, the others are fitted and tested alone, by the model that `modelOf` makes for them.
 */
export function goodnessOfFit(
  model: CellModel,
  counts: Vector,
  fit: Fit,
  { name, advice }: { name: string; advice: string },
  modelOf: (cells: ObservedCell[], counts: Vector) => CellModel,
): GoodnessOfFit {
  const cells = model.cells.filter(({ partial }) => !partial)
  if (cells.length === model.cells.length)
    return pearsonTest(model, counts, maximumLikelihoodPoint(model, counts, fit), fit, name, advice)
  const exclusive = testableCounts(model.cells, counts)
  if (!exclusive) {
    const text = `The ${name} test cannot be made: too few calls show one whole genotype of two alleles.`
    return { tests: [], method: '', tables: [], charts: [], statements: [{ tone: 'note', text }] }
  }
  const own = modelOf(cells, exclusive)
  const goodness = pearsonTest(own, exclusive, fit.refit(cellLikelihood(own, exclusive)).last.point, fit, name, advice)
  const text = `That test and the expected counts rest on the ${counted(sum(exclusive), 'individual')} with two copies and an unambiguous call.`
  return { ...goodness, statements: [...goodness.statements, { tone: 'note', text }] }
}

function pearsonTest(
  model: CellModel,
  counts: Vector,
  point: Vector,
  fit: Fit,
  testName: string,
  advice: string,
): GoodnessOfFit {
  const likelihood = cellLikelihood({ ...model, concentration: 1 }, counts)
  const probabilities = model.coordinates.probabilities(point)
  const classProbabilities = cellProbabilities(model.cells, probabilities)
  const expected = scaled(classProbabilities, sum(counts))

  // Classes that the fit makes impossible, and parameters held on the boundary, add no degrees of freedom.
  const possible = expected.filter((mean) => mean > 0)
  const freeParameters =
    point.length - heldCoordinates(likelihood, point).size - (fit.uncertainty?.flatDirections.length ?? 0)
  const test = chiSquareTest(
    testName,
    pearsonStatistic(counts, classProbabilities),
    Math.max(0, possible.length - 1 - freeParameters),
  )
  const smallCounts = possible.filter((mean) => mean < smallExpectedCount).length
  const simulated =
    smallCounts > 0 && test.p !== null
      ? [
          {
            ...test,
            name: `${testName} (Monte Carlo)`,
            df: null,
            p: monteCarloPValue(model, counts, probabilities, fit.seed),
          },
        ]
      : []
  const tests = [test, ...simulated]
  const { p } = tests[tests.length - 1]
  const samples = `${counted(simulatedSamples, 'sample')} drawn from the fit and fitted again (seed ${fit.seed})`
  const caveat =
    simulated.length > 0
      ? ` With ${counted(smallCounts, 'expected count')} below 5, use the Monte Carlo p-value, from ${samples}.`
      : ''

  const names = model.cells.map(({ name }) => name)
  const table = resultTable(
    { id: 'expected', title: 'Observed and expected counts', note: 'Expected at the maximum of the likelihood.' },
    [
      ['phenotype', 'Phenotype', 'text'],
      ['observed', 'Observed', 'integer'],
      ['expected', 'Expected', 'fixed'],
      ['residual', 'Pearson residual', 'fixed'],
    ],
    names.map((name, i) => [name, counts[i], expected[i], (counts[i] - expected[i]) / Math.sqrt(expected[i])]),
  )
  const results = testsTable(
    { id: 'tests', title: 'Goodness of fit', note: `Pearson’s chi-square test.${caveat}` },
    tests,
  )
  const subject = `The ${testName} test${simulated.length > 0 ? ', by Monte Carlo,' : ''}`
  const statement: Statement =
    p === null
      ? { tone: 'note', text: `${subject} cannot be made: the model has as many parameters as these classes can show.` }
      : p < significanceLevel
        ? { tone: 'warning', text: `${subject} rejects the model at the 5% level. ${advice}` }
        : { tone: 'good', text: `${subject} finds no departure at the 5% level.` }
  return {
    tests,
    method:
      p === null ? '' : `by Pearson’s chi-square test${simulated.length > 0 ? `, with a p-value from ${samples}` : ''}`,
    tables: p === null ? [table] : [table, results],
    charts: [countsChart(names, counts, expected)],
    statements: [statement],
  }
}
