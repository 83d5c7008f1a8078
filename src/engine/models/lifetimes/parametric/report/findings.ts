import type { Findings, Fit } from '../../../../contract/problem'
import type { Likelihood } from '../../../../em/likelihood'
import { printTerms } from '../../../../formula/print'
import { Refusal } from '../../../../result/refusal'
import type { Statement } from '../../../../result/result'
import { counted, listed, quoted, rounded } from '../../../../result/words'
import { summariseCensoring } from '../../report/censoring'
import { timeRange } from '../../times/intervals/intervals'
import type { CheckedLifetimes } from '../data'
import type { LifetimeEstimands } from '../estimands'
import { mostTermsIntegrated } from '../likelihood/e-step'
import { standardAndSigmaAt } from '../likelihood/terms'
import { lifetimeCharts } from './charts'
import { meansAndTests } from './means-and-tests'
import { noMaximumWarnings } from './no-maximum'
import { lifetimeInR } from './r-code'
import { rankDistributions } from './ranking'
import { estimateTables } from './tables'
import { aliasedEstimates, lifetimeWarnings } from './warnings'

const meeker = 'Meeker, W. Q. and Escobar, L. A. (1998). Statistical Methods for Reliability Data. New York: Wiley.'

/** With fewer events the log-likelihood is far from quadratic. */
const fewEvents = 10

export interface LifetimeReport extends CheckedLifetimes {
  likelihood: Likelihood
  estimands: LifetimeEstimands
}

function notesOf({ data, estimands }: LifetimeReport, fit: Fit, events: number): Statement[] {
  const { latest } = timeRange(data.times)
  const beyond = fit
    .estimatesOf(estimands.quantiles)
    .filter(({ name, estimate }) => name.startsWith('quantile') && estimate !== null && estimate > latest)
  const sampled =
    data.terms.weights.length > mostTermsIntegrated &&
    !standardAndSigmaAt(data.distribution, fit.point).standard.complete
  const texts = [
    ...data.times.readings,
    events < fewEvents &&
      `With ${counted(events, 'event')}, any interval is approximate. Profile intervals are the most dependable.`,
    beyond.length > 0 &&
      `${listed(beyond.map(({ label }) => quoted(label)))} ${beyond.length > 1 ? 'lie' : 'lies'} beyond the latest time in the data, ${rounded(latest, 7)}, where only the chosen distribution speaks.`,
    sampled &&
      `The rate of convergence and the missing information are estimated from ${counted(mostTermsIntegrated, 'row')}. Estimates and standard errors use them all.`,
  ]
  return texts.flatMap((text) => (text ? [{ tone: 'note', text }] : []))
}

function methodsOf({ data, likelihood }: LifetimeReport, mix: string, assumption: string): string {
  const { distribution, hasNoCovariates, populations, cure, single, terms, formula } = data
  const model = `${populations > 1 ? 'a mixture of two populations, each with ' : ''}${distribution.phrase}${cure ? ', and a cured fraction' : ''}`
  const effect = distribution.logged ? 'An accelerated failure time model' : 'A linear model for the mean'
  const covariates = hasNoCovariates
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
  return `Lifetimes (${mix}) were modelled by ${model}, ${assumption} (Meeker and Escobar 1998).${covariates} The E-step averages the complete-data log-likelihood over ${missing}, and the M-step ${step}.`
}

export function lifetimeFindings(report: LifetimeReport, fit: Fit): Findings {
  const { data, table, estimands, scenarios, held } = report
  const { times, distribution, populations, cure } = data
  const { degeneracy } = fit.estimation.best
  const noMaximum = noMaximumWarnings(data, report.likelihood, fit)
  if (degeneracy && data.single && noMaximum.length === 0) throw new Refusal('no-maximum', degeneracy)
  const { label } = distribution
  const censoring = summariseCensoring(times)
  const aliased = aliasedEstimates(data)
  const ranking = data.settings.rankDistributions ? rankDistributions(data, table, fit) : undefined
  const asked = meansAndTests(report, fit)
  const kind = `${label} ${populations > 1 ? 'mixture' : 'distribution'}${cure ? ' with a cure fraction' : ''}`
  return {
    subtitle: `${kind}, ${counted(times.sample.observations, 'lifetime')}: ${censoring.mix}`,
    tables: [
      ...(ranking ? [ranking.table] : []),
      ...estimateTables(report, estimands, aliased, fit),
      ...asked.tables,
      censoring.table,
    ],
    charts: degeneracy ? [] : [...lifetimeCharts(data, scenarios, held, fit), ...asked.charts],
    tests: asked.tests,
    estimates: aliased,
    understood: [...times.levels.keys()],
    warnings: [...noMaximum, ...lifetimeWarnings(data, table, scenarios, fit)],
    statements: [
      ...(ranking ? [ranking.statement] : []),
      ...notesOf(report, fit, censoring.events),
      ...asked.statements,
    ],
    methods: methodsOf(report, censoring.mix, censoring.assumption) + asked.methods,
    references: [meeker],
    rCode: lifetimeInR(data, table),
  }
}
