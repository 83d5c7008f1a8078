import { likelihoodRatioTest } from '../inference/tests'
import { Refusal } from '../result/refusal'
import type { Comparability, Result, ResultTable, Test } from '../result/result'
import { criteriaColumns, resultTable, testsTable } from '../result/tables'
import { listed, quoted } from '../result/words'

export interface Candidate {
  name: string
  result: Result
}

export interface Comparison {
  tables: ResultTable[]
  tests: Test[]
  notes: string[]
}

interface Entry extends Candidate {
  basis: Comparability
  logLikelihood: number
}

function refuse(message: string): never {
  throw new Refusal('not-comparable', message)
}

function entryOf({ name, result }: Candidate): Entry {
  if (result.levels) refuse(`${quoted(name)} is split by a column, so it has no single likelihood. Remove the split.`)
  if (!result.comparability)
    refuse(`${quoted(name)} uses a prior, so its likelihood was not maximised. Remove the prior.`)
  if (!result.converged || result.logLikelihood === null) refuse(`${quoted(name)} did not converge. Mend that first.`)
  const { nonparametric } = result.comparability
  if (nonparametric) refuse(`${quoted(name)} is a nonparametric curve, which has no AIC. ${nonparametric}`)
  if (result.aic === null) refuse(`${quoted(name)} has no AIC, so it cannot be ranked. Leave it out.`)
  return { name, result, basis: result.comparability, logLikelihood: result.logLikelihood }
}

function checkPair(first: Entry, second: Entry): void {
  const both = `${quoted(first.name)} and ${quoted(second.name)}`
  const counts = [first, second].map(({ result }) => result.observations)
  if (first.result.data.fingerprint !== second.result.data.fingerprint)
    refuse(`${both} were fitted to different data. Fit both to one data set.`)
  if (counts[0] !== counts[1])
    refuse(
      `${both} use different rows (${listed(counts)} observations), usually because of missing values. Fit both to the same rows.`,
    )
  if (first.basis.outcome !== second.basis.outcome)
    refuse(`${both} do not describe the same outcome on the same rows, so their likelihoods cannot be compared.`)
  if (!first.basis.restricted !== !second.basis.restricted)
    refuse(`One of ${both} is fitted by REML and the other by ML. Fit both by ML.`)
  if (first.basis.restricted !== second.basis.restricted)
    refuse(`${both} are REML fits with different fixed effects, whose likelihoods cannot be compared. Fit both by ML.`)
}

function isNested({ basis: small }: Entry, { basis: large }: Entry): boolean {
  return small.families.includes(large.families[0]) && small.terms.every((term) => large.terms.includes(term))
}

/** Ranks fits of the same data by AIC and BIC, and tests each against the largest that is nested in it. */
export function compareResults(candidates: Candidate[]): Comparison {
  if (candidates.length < 2) refuse('Choose at least two analyses to compare.')
  const entries = candidates.map(entryOf).sort((first, second) => first.result.parameters - second.result.parameters)
  for (const entry of entries.slice(1)) checkPair(entries[0], entry)

  const notes = new Set(
    candidates.flatMap(({ name, result }) => result.warnings.map(({ message }) => `${name}: ${message}`)),
  )
  const tests = entries.flatMap((large) => {
    const small = entries.findLast(
      (entry) => entry.result.parameters < large.result.parameters && isNested(entry, large),
    )
    if (!small) return []
    if (large.basis.boundaryTerms?.some((term) => !small.basis.terms.includes(term)))
      notes.add('A variance or fraction of zero lies on the boundary, so the p-value of a test of it is conservative.')
    const df = large.result.parameters - small.result.parameters
    const test = likelihoodRatioTest(
      `${large.name} against ${small.name}`,
      large.logLikelihood,
      small.logLikelihood,
      df,
    )
    if (test.statistic === null)
      notes.add(
        `${quoted(large.name)} fits worse than a model nested in it, so it is at a local maximum. Try more starts.`,
      )
    return test
  })
  if (tests.length === 0)
    notes.add('None of these models is a special case of another, so there is no likelihood-ratio test.')

  const excess = (key: 'aic' | 'bic', { result }: Entry): number =>
    (result[key] ?? NaN) - Math.min(...entries.map((entry) => entry.result[key] ?? NaN))
  const ranking = resultTable(
    { id: 'criteria', title: 'Information criteria', note: 'Lower is better. Δ is the excess over the best.' },
    [['name', 'Analysis', 'text'], ...criteriaColumns],
    entries.map((entry) => [
      entry.name,
      entry.result.parameters,
      entry.logLikelihood,
      entry.result.aic,
      excess('aic', entry),
      entry.result.bic,
      excess('bic', entry),
    ]),
  )
  const tested =
    tests.length > 0 ? [testsTable({ id: 'likelihood-ratio', title: 'Likelihood-ratio tests' }, tests)] : []
  return { tables: [ranking, ...tested], tests, notes: [...notes] }
}
