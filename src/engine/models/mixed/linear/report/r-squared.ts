import { proportion, type Estimand } from '../../../../inference/estimand'
import { dot, sum, type Vector } from '../../../../numeric/vector'
import type { Estimate } from '../../../../result/result'
import type { Mixed } from '../estimands'
import type { Part } from '../likelihood/solver/layout'

/** The mean over rows of z'D z / σ² (Johnson 2014). Each block's columns are orthonormal, so it is a trace. */
function relativeVariance({ coordinates }: Mixed, parts: Part[], point: Vector): number {
  const relative = coordinates.relative(point)
  return sum(parts.flatMap(({ first, size }) => relative.slice(first, first + size).map((row) => dot(row, row))))
}

/** The share of the variance about the fixed effects that is due to all the groupings, and to each of several. */
export function intraclassEstimands(mixed: Mixed): Estimand[] {
  const { parts } = mixed.solver.reduced
  const share = (name: string, label: string, own: Part[]): Estimand => ({
    name,
    label,
    role: 'derived',
    range: proportion,
    value: (point) => relativeVariance(mixed, own, point) / (1 + relativeVariance(mixed, parts, point)),
  })
  const each = parts.map((part) => share(`icc[${part.grouping.name}]`, `ICC of ${part.grouping.name}`, [part]))
  return parts.length === 1 ? [share('icc', 'ICC', parts)] : [share('icc', 'ICC of all groupings', parts), ...each]
}

/** The marginal and conditional R² of Nakagawa and Schielzeth (2013), where `values` is X β. */
export function determination(mixed: Mixed, point: Vector, values: Vector): Estimate[] {
  const mean = sum(values) / values.length
  let squares = 0
  for (let i = 0; i < values.length; i++) squares += (values[i] - mean) ** 2
  const varies = values.some((value) => value !== values[0])
  const fixed = varies
    ? squares / (values.length - 1) / (mixed.standardised.unit * mixed.coordinates.sigma(point)) ** 2
    : 0
  const random = relativeVariance(mixed, mixed.solver.reduced.parts, point)
  const blank = { standardError: null, lower: null, upper: null, df: null }
  return [
    { name: 'r2[marginal]', label: 'Marginal R²', estimate: fixed / (fixed + random + 1), ...blank },
    { name: 'r2[conditional]', label: 'Conditional R²', estimate: (fixed + random) / (fixed + random + 1), ...blank },
  ]
}
