// Sums of probabilities held as logs. The largest term is taken out first, so nothing overflows.
import type { Vector } from './vector'

/** Softmax in place. Returns the log-sum-exp of the terms. */
export function normalise(terms: Vector): number {
  let [largest, total] = [-Infinity, 0]
  for (let k = 0; k < terms.length; k++) if (terms[k] > largest) largest = terms[k]
  for (let k = 0; k < terms.length; k++) total += terms[k] = Math.exp(terms[k] - largest)
  for (let k = 0; k < terms.length; k++) terms[k] /= total
  return largest + Math.log(total)
}

/** log(exp(first) + exp(second)), which keeps the digits of a very small term and allows both to be −∞. */
export function logAdd(first: number, second: number): number {
  const larger = Math.max(first, second)
  return larger === -Infinity ? larger : larger + Math.log1p(Math.exp(Math.min(first, second) - larger))
}
