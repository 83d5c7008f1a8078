import { sum, type Vector } from '../../../../numeric/vector'
import type { Estimate } from '../../../../result/result'
import { relativeVariance } from '../estimands'
import type { LinearMixedModel } from '../likelihood/model'

/** The marginal and conditional R² of Nakagawa and Schielzeth (2013), where `values` is X β. */
export function rSquaredEstimates(mixed: LinearMixedModel, point: Vector, values: Vector): Estimate[] {
  const mean = sum(values) / values.length
  let squares = 0
  for (let i = 0; i < values.length; i++) squares += (values[i] - mean) ** 2
  const varies = values.some((value) => value !== values[0])
  const fixed = varies
    ? squares / (values.length - 1) / (mixed.standardised.unit * mixed.coordinates.sigma(point)) ** 2
    : 0
  const random = relativeVariance(mixed, mixed.solver.reduced.components, point)
  const blank = { standardError: null, lower: null, upper: null, df: null }
  return [
    { name: 'r2[marginal]', label: 'Marginal R²', estimate: fixed / (fixed + random + 1), ...blank },
    { name: 'r2[conditional]', label: 'Conditional R²', estimate: (fixed + random) / (fixed + random + 1), ...blank },
  ]
}
