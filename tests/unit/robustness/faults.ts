import { Refusal } from '../../../src/engine/result/refusal'
import { documentOf } from '../../../src/report/document'
import { reportText } from '../../../src/report/text'

const programmersWords = /.{0,60}(NaN|Infinity|\[object|fault of its own|“undefined|undefined[”\]]).{0,60}/

/** What a user should never meet in the outcome of a fit, which is a result or an error. */
export function faultsOf(outcome, form): string[] {
  const inWords = (text: string) => programmersWords.exec(text)?.[0] ?? []
  const faults = form.faults.flatMap(({ message }) => inWords(message))
  if (outcome instanceof Error)
    return faults.concat(
      outcome instanceof Refusal ? inWords(outcome.message) : outcome.stack.split('\n').slice(0, 4).join(),
    )
  const results = [outcome, ...(outcome.levels ?? []).flatMap(({ result }) => result ?? [])]
  for (const { estimates, tests, charts, converged, warnings, logLikelihood, trace } of results) {
    for (const entry of [...estimates, ...tests])
      if (Object.values(entry).some((value) => typeof value === 'number' && !Number.isFinite(value)))
        faults.push(`${entry.name} is not finite`)
    for (const { name, estimate, lower, upper, standardError } of estimates)
      if (
        (lower !== null && upper !== null && lower > upper) ||
        standardError < 0 ||
        (estimate === null && standardError !== null)
      )
        faults.push(`${name} has an impossible uncertainty`)
    for (const { id, series } of charts)
      if (series.some(({ points }) => !points.flat().every(Number.isFinite)))
        faults.push(`the chart ${id} holds a value that is not finite`)
    if (!converged && warnings.length === 0) faults.push('no convergence, and no warning')
    if (converged && (logLikelihood === null || trace.length === 0) && warnings.length === 0)
      faults.push('convergence without a likelihood')
  }
  return faults.concat(inWords(reportText(documentOf(outcome), Infinity)))
}
