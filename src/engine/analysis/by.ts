import { prepare } from '../contract/model'
import { maximise } from '../em/maximise'
import { isAtBound } from '../inference/estimand'
import { likelihoodRatioTest } from '../inference/tests'
import { sum } from '../numeric/vector'
import type { Chart } from '../result/chart'
import { failureOf, Refusal, refusalOf } from '../result/refusal'
import type { Estimate, Level, Result, ResultTable, Statement, Test } from '../result/result'
import { resultTable, testsTable, type ColumnSpec } from '../result/tables'
import { counted, quoted } from '../result/words'
import { factorOf, findColumn } from '../table/columns'
import { leftOutWarnings } from '../table/left-out'
import { describeDropped, RowFilter, type Sample } from '../table/rows'
import { takePart, type Table } from '../table/table'
import { fitTable, provenance } from './fit'
import type { Host } from './host'
import type { Request } from './parse'

const mostLevels = 50

interface Split {
  name: string
  sample: Sample
  parts: { level: string; rows: Int32Array }[]
}

export function splitBy(table: Table, by: string): Split {
  const column = findColumn(table, by, 'by')
  const filter = new RowFilter(table)
  filter.require(column)
  const sample = filter.finish()
  const { codes, levels } = factorOf(column, sample.rows)
  if (levels.length > mostLevels) {
    const fault = `Column ${quoted(column.name)} has ${counted(levels.length, 'level')}; a fit can be split into ${mostLevels} at most.`
    throw new Refusal('too-many-levels', `${fault} Choose a column of categories.`, 'by')
  }
  const parts = levels.map((level, code) => ({ level, rows: sample.rows.filter((_, i) => codes[i] === code) }))
  return { name: column.name, sample, parts }
}

type Fitted = Level & { result: Result }

/** Fits each level apart. A level that fails is reported and the rest go on. */
export async function fitByLevel(request: Request, by: string, table: Table, host: Host): Promise<Result> {
  const split = splitBy(table, by)
  const levels: Level[] = []
  for (const { level, rows } of split.parts) {
    try {
      levels.push({ level, result: await fitTable(request, takePart(table, rows), host) })
    } catch (error) {
      levels.push({ level, error: failureOf(error) })
    }
  }
  const fitted = levels.filter((level): level is Fitted => level.result !== undefined)
  if (fitted.length === 0 && levels[0].error) throw refusalOf(levels[0].error)

  const results = fitted.map(({ result }) => result)
  const total = (read: (result: Result) => number | null): number => sum(results.map((result) => read(result) ?? NaN))
  const complete = fitted.length === levels.length && results.every((result) => result.logLikelihood !== null)
  const converged = results.every((result) => result.converged)
  const label = (level: string): string => `${split.name} = ${level}`
  const tests = complete && converged ? equalityTest(request, takePart(table, split.sample.rows), results) : []
  const statements: Statement[] = [
    {
      tone: complete && converged ? 'good' : 'note',
      text: `${results.filter((result) => result.converged).length} of ${counted(levels.length, 'level')} of ${quoted(split.name)} converged, each fitted apart.`,
    },
    ...split.sample.dropped.map((dropped): Statement => ({
      tone: 'note',
      text: `Left out: ${describeDropped(dropped)}.`,
    })),
    ...fitted.flatMap(({ level, result }) =>
      result.statements
        .filter(({ tone }) => tone !== 'good')
        .map(({ tone, text }) => ({ tone, text: `${label(level)}: ${text}` })),
    ),
  ]
  return {
    ...provenance(request, table),
    subtitle: `Each level of ${split.name} apart`,
    converged,
    logLikelihood: complete ? total((result) => result.logLikelihood) : null,
    observations: total((result) => result.observations),
    parameters: total((result) => result.parameters),
    aic: null,
    bic: null,
    estimates: fitted.flatMap(({ level, result }) =>
      result.estimates.map((estimate) => ({
        ...estimate,
        name: `${estimate.name} | ${split.name}=${level}`,
        label: `${estimate.label}, ${label(level)}`,
      })),
    ),
    tests,
    tables: [
      sideBySide(split.name, fitted),
      ...(tests.length > 0
        ? [
            testsTable(
              {
                id: 'by-test',
                title: 'Do the levels differ?',
                note: 'Likelihood-ratio test against one fit to all levels.',
              },
              tests,
            ),
          ]
        : []),
    ],
    charts: intervalCharts(split.name, fitted),
    warnings: [
      ...leftOutWarnings(table, split.sample),
      ...levels.flatMap(({ level, result, error }) =>
        error
          ? [{ code: 'level-failed', message: `${label(level)} could not be fitted. ${error.message}` }]
          : (result?.warnings ?? []).map(({ code, message }) => ({ code, message: `${label(level)}: ${message}` })),
      ),
    ],
    statements,
    dropped: [...split.sample.dropped, ...results.flatMap((result) => result.dropped)],
    columns: [split.name, ...results[0].columns],
    understood: complete ? results[0].understood : undefined,
    trace: summedTrace(results),
    evaluations: total((result) => result.evaluations),
    convergenceRate: results.some((result) => result.convergenceRate === null)
      ? null
      : Math.max(...results.map((result) => result.convergenceRate ?? 0)),
    convergenceSummary: '',
    methods: `Each level of ${split.name} was analysed apart; for ${label(fitted[0].level)}, as follows. ${results[0].methods}`,
    references: [...new Set(results.flatMap((result) => result.references))].sort(),
    levels,
    seconds: {
      read: 0,
      fit: total((result) => result.seconds.fit),
      inference: total((result) => result.seconds.inference),
    },
  }
}

/** The levels' log-likelihoods added up, a level that has finished staying at its last. */
function summedTrace(results: Result[]): Result['trace'] {
  const longest = results.reduce((most, result) => (result.trace.length > most.trace.length ? result : most))
  return longest.trace.map(({ iteration, step }) => ({
    iteration,
    step,
    logLikelihood: sum(results.map(({ trace }) => trace[Math.min(iteration, trace.length - 1)].logLikelihood)),
  }))
}

function equalityTest({ model, settings }: Request, table: Table, results: Result[]): Test[] {
  if (!model.equalityTest || results.length < 2) return []
  const pooled = prepare(model, settings, table)
  if (pooled.prior) return []
  const { best } = maximise(pooled.likelihood, { method: 'auto', seed: settings['fit.seed'] })
  const apart = sum(results.map((result) => result.logLikelihood ?? NaN))
  const together = best.outcome === 'converged' ? best.last.logLikelihood : NaN
  // A parameter that every level puts on the same bound, as an allele that nobody carries, cannot differ.
  const fixed = pooled.estimands.filter((estimand) => {
    const values = results.map(({ estimates }) => estimates.find(({ name }) => name === estimand.name)?.estimate ?? NaN)
    return estimand.role === 'parameter' && isAtBound(estimand, values[0]) && new Set(values).size === 1
  })
  const free = Math.max(0, pooled.parameters - fixed.length)
  return [likelihoodRatioTest(model.equalityTest, apart, together, free * (results.length - 1))]
}

/** Every quantity that any level has, with each level's estimate of it. */
function quantities(fitted: Fitted[]): { name: string; label: string; each: (Estimate | undefined)[] }[] {
  const byName = fitted.map(({ result }) => new Map(result.estimates.map((estimate) => [estimate.name, estimate])))
  const labels = new Map(fitted.flatMap(({ result }) => result.estimates.map(({ name, label }) => [name, label])))
  return [...labels].map(([name, label]) => ({ name, label, each: byName.map((estimates) => estimates.get(name)) }))
}

function sideBySide(name: string, fitted: Fitted[]): ResultTable {
  const columns = fitted.flatMap(({ level }): ColumnSpec[] => [
    [`estimate[${level}]`, level, 'estimate'],
    [`standardError[${level}]`, 'Std. error', 'error'],
  ])
  return resultTable(
    { id: 'by', title: `Estimates by ${name}` },
    [['name', 'Name', 'name'], ['label', 'Quantity', 'text'], ...columns],
    quantities(fitted).map(({ name, label, each }) => [
      name,
      label,
      ...each.flatMap((one) => [one?.estimate ?? null, one?.standardError ?? null]),
    ]),
  )
}

function intervalCharts(name: string, fitted: Fitted[]): Chart[] {
  const ticks = fitted.map(({ level }, index) => ({ at: -index, label: level }))
  const drawn = quantities(fitted).filter(({ each }) => each.some((one) => typeof one?.lower === 'number'))
  return drawn.slice(0, 6).map((quantity) => ({
    id: `by-${quantity.name}`,
    title: `${quantity.label} by ${name}`,
    x: { label: 'Estimate and interval' },
    y: { label: name, ticks, min: 0.5 - fitted.length, max: 0.5 },
    shape: fitted.length > 12 ? 'tall' : undefined,
    series: [
      {
        mark: 'segments',
        colour: 0,
        points: quantity.each.flatMap((one, at) =>
          one && one.lower !== null && one.upper !== null ? [[one.lower, -at, one.upper, -at]] : [],
        ),
      },
      {
        mark: 'points',
        colour: 0,
        points: quantity.each.flatMap((one, at) => (one && one.estimate !== null ? [[one.estimate, -at]] : [])),
      },
    ],
  }))
}
