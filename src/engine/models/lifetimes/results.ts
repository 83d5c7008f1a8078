import type { Findings, Fit } from '../../contract/problem'
import { printTerms } from '../../formula/print'
import { Refusal } from '../../result/refusal'
import type { Estimate, ResultTable, Statement } from '../../result/result'
import { estimatesTable } from '../../result/tables'
import { counted, listed, quoted, rounded } from '../../result/words'
import type { Table } from '../../table/table'
import type { Scenario } from './covariates'
import { rangeOf } from './curve/curve'
import type { LifetimeEstimands } from './estimands'
import { mostTermsIntegrated } from './impute'
import { summariseCensoring } from './report/censoring'
import { lifetimeCharts } from './report/charts'
import { noMaximumWarnings } from './report/no-maximum'
import { lifetimeInR } from './report/r-code'
import { rankDistributions } from './report/ranking'
import { aliasedEstimates, lifetimeWarnings } from './report/warnings'
import type { Study } from './study'
import { formOf } from './terms'

const meeker = 'Meeker, W. Q. and Escobar, L. A. (1998). Statistical Methods for Reliability Data. New York: Wiley.'

/** With fewer events the log-likelihood is far from quadratic. */
const fewEvents = 10

export interface Subject {
  study: Study
  table: Table
  estimands: LifetimeEstimands
  scenarios: Scenario[]
  /** The covariate values that all scenarios share, as a sentence. */
  held: string
}

function notesOf({ study, estimands }: Subject, fit: Fit, events: number): Statement[] {
  const { latest } = rangeOf(study.times)
  const beyond = fit
    .estimatesOf(estimands.quantiles)
    .filter(({ name, estimate }) => name.startsWith('quantile') && estimate !== null && estimate > latest)
  const sampled =
    study.terms.weights.length > mostTermsIntegrated && !formOf(study.distribution, fit.point).law.complete
  const texts = [
    ...study.times.readings,
    events < fewEvents &&
      `With ${counted(events, 'event')}, any interval is approximate. Profile intervals are the most dependable.`,
    beyond.length > 0 &&
      `${listed(beyond.map(({ label }) => quoted(label)))} ${beyond.length > 1 ? 'lie' : 'lies'} beyond the latest time in the data, ${rounded(latest, 7)}, where only the chosen distribution speaks.`,
    sampled &&
      `The rate of convergence and the missing information are estimated from ${counted(mostTermsIntegrated, 'row')}. Estimates and standard errors use them all.`,
  ]
  return texts.flatMap((text) => (text ? [{ tone: 'note', text }] : []))
}

function methodsOf(study: Study, mix: string, assumption: string): string {
  const { distribution, plain, populations, cure, single, terms, formula, likelihood } = study
  const blend = `${populations > 1 ? 'a mixture of two populations, each with ' : ''}${distribution.phrase}${cure ? ', and a cured fraction' : ''}`
  const effect = distribution.logged ? 'An accelerated failure time model' : 'A linear model for the mean'
  const covariates = plain
    ? ''
    : ` ${effect} had the terms ${printTerms(formula)}${populations > 1 ? ', with slopes common to both populations' : ''}.`
  const missing = listed(
    [
      'each censored lifetime',
      !single && 'each unit’s membership',
      terms.window && 'the units that truncation hid',
    ].filter((part) => typeof part === 'string'),
  )
  const step = likelihood.steps?.generalised ? 'is one Newton step on that average' : 'has a closed form'
  return `Lifetimes (${mix}) were modelled by ${blend}, ${assumption} (Meeker and Escobar 1998).${covariates} The E-step averages the complete-data log-likelihood over ${missing}, and the M-step ${step}.`
}

export function describeLifetimes(subject: Subject, fit: Fit): Findings {
  const { study, table, estimands, scenarios, held } = subject
  const { times, distribution, plain, populations, cure, design } = study
  const { degeneracy } = fit.estimation.best
  const noMaximum = noMaximumWarnings(study, fit)
  if (degeneracy && study.single && noMaximum.length === 0) throw new Refusal('no-maximum', degeneracy)
  const { label, logged, relation } = distribution
  const censoring = summariseCensoring(times)
  const aliased = aliasedEstimates(study)
  const ranking = study.settings.rankDistributions ? rankDistributions(study, table, fit) : undefined
  const tableOf = (id: string, title: string, shown: Estimate[], note: string, tested = false): ResultTable[] =>
    shown.length > 0 ? [estimatesTable({ id, title, note }, shown, fit.confidence, tested)] : []
  const of = (key: keyof LifetimeEstimands): Estimate[] => fit.estimatesOf(estimands[key])
  const references = design.variables.flatMap(({ name, levels }) => (levels ? `${name} = ${levels[0]}` : []))
  const reference = study.intercept && references.length > 0 ? ` Reference levels: ${references.join(', ')}.` : ''
  const scale = logged ? 'On log time: a positive coefficient lengthens life.' : 'On the scale of the data.'
  const blank = of('quantiles').some(({ estimate }) => estimate === null) ? ' A blank is infinite or undetermined.' : ''
  const kind = `${label} ${populations > 1 ? 'mixture' : 'distribution'}${cure ? ' with a cure fraction' : ''}`
  return {
    subtitle: `${kind}, ${counted(times.sample.observations, 'lifetime')}: ${censoring.mix}`,
    tables: [
      ...(ranking ? [ranking.table] : []),
      ...tableOf(
        'coefficients',
        'Coefficients',
        [...of('coefficients'), ...aliased],
        `${scale}${reference} ${fit.intervalNote}`,
        true,
      ),
      ...tableOf(
        'parameters',
        `${label} parameters`,
        of('parameters'),
        plain ? `${relation} ${fit.intervalNote}` : fit.intervalNote,
      ),
      ...tableOf(
        'time-ratios',
        'Time ratios',
        of('timeRatios'),
        'The factor by which one more unit, or this level, multiplies the lifetime.',
      ),
      ...tableOf(
        'hazard-ratios',
        'Hazard ratios',
        of('hazardRatios'),
        'The factor by which it multiplies the hazard, at every time.',
      ),
      ...tableOf(
        'quantiles',
        'Quantiles and mean life',
        of('quantiles'),
        `A quantile is the time by which that share of the units has had the event.${held}${blank}`,
      ),
      ...tableOf('survival', 'Survival', of('survival'), `The share of units still without the event.${held}`),
      censoring.table,
    ],
    charts: degeneracy ? [] : lifetimeCharts(study, scenarios, held, fit),
    estimates: aliased,
    understood: [...times.levels.keys()],
    warnings: [...noMaximum, ...lifetimeWarnings(study, table, scenarios, fit)],
    statements: [...(ranking ? [ranking.statement] : []), ...notesOf(subject, fit, censoring.events)],
    methods: methodsOf(study, censoring.mix, censoring.assumption),
    references: [meeker],
    rCode: lifetimeInR(study, table),
  }
}
