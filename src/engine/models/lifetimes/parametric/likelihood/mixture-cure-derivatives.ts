// The log-likelihood, score and observed information of the mixture-cure model.
import { logAdd } from '../../../../numeric/log-sum-exp'
import { mirrorLower, zeros } from '../../../../numeric/matrix'
import { dot, type Vector } from '../../../../numeric/vector'
import { RowContribution } from '../distributions/standard'
import type { LifetimeDerivatives } from './derivatives'
import { cureOdds, populationsAt, type MixtureCureLayout } from './layout'
import type { LifetimeSpecification } from './specification'
import type { LifetimeTerms } from './terms'

/** Per term: log(Σ mixing proportion × probability + odds of cure), and each population's responsibility. */
export interface Memberships {
  logTotals: Vector
  responsibilities: Vector[]
}

/**
 * One pass, ignoring truncation. With membership as the missing data, the information is the expected complete
 * information less the variance of the complete score (Louis 1982, JRSS B).
 */
export function mixtureCureDerivatives(
  terms: LifetimeTerms,
  specification: LifetimeSpecification,
  layout: MixtureCureLayout,
  point: Vector,
): LifetimeDerivatives & Memberships {
  const { lower, upper, width, weights, design } = terms
  const { size, logit, cure } = layout
  const { ancillary } = specification.distribution
  const populations = populationsAt(specification, layout, point)
  const rows = populations.map(() => new RowContribution())
  const logProportions = populations.map((population) => Math.log(population.mixingProportion))
  const logSigmas = populations.map(({ sigma }) => Math.log(sigma))
  const odds = cureOdds(layout, point)
  const [score, own, mean] = zeros(3, size)
  const information = zeros(size)
  const values = new Float64Array(design.length)
  const [logTotals, ...responsibilities] = zeros(1 + populations.length, weights.length)
  const add = (j: number, k: number, amount: number): void => {
    information[Math.max(j, k)][Math.min(j, k)] += amount
  }
  const addSquare = (vector: Vector, factor: number): void => {
    for (let j = 0; j < size; j++) for (let k = 0; k <= j; k++) information[j][k] += factor * vector[j] * vector[k]
  }
  let value = 0
  let compensation = 0
  for (let i = 0; i < weights.length; i++) {
    const weight = weights[i]
    for (let j = 0; j < values.length; j++) values[j] = design.valueAt(j, i)
    const open = upper[i] === Infinity
    let logTotal = open ? Math.log(odds) : -Infinity
    for (let c = 0; c < rows.length; c++) {
      const { standard, sigma, point: coefficients } = populations[c]
      const location = dot(values, coefficients)
      standard.contribute((lower[i] - location) / sigma, (upper[i] - location) / sigma, width[i] / sigma, rows[c])
      rows[c].value += logProportions[c] - (width[i] === 0 ? logSigmas[c] : 0)
      if (width[i] === 0 && ancillary === 'sigma') rows[c].scale -= 1
      logTotal = logAdd(logTotal, rows[c].value)
    }
    mean.fill(0)
    for (let c = 0; c < rows.length; c++) {
      const row = rows[c]
      const responsibility = (responsibilities[c][i] = Math.exp(row.value - logTotal))
      if (!(responsibility > 0)) continue
      const places = layout.populations[c]
      const { sigma } = populations[c]
      const mass = weight * responsibility
      own.fill(0)
      for (let j = 0; j < design.length; j++) {
        const x = values[j] / sigma
        own[places[j]] = x * row.location
        for (let k = 0; k <= j; k++) add(places[j], places[k], (mass * x * values[k] * row.locationLocation) / sigma)
        if (ancillary) add(places[design.length], places[j], mass * x * row.locationScale)
      }
      if (ancillary) {
        own[places[design.length]] = row.scale
        add(places[design.length], places[design.length], mass * row.scaleScale)
      }
      if (logit !== undefined) {
        own[logit] = (c ? -1 : 1) * populations[1 - c].mixingProportion
        add(logit, logit, mass * populations[0].mixingProportion * populations[1].mixingProportion)
      }
      addSquare(own, -mass)
      for (let j = 0; j < size; j++) mean[j] += responsibility * own[j]
    }
    if (cure !== undefined) {
      const inverse = open ? Math.exp(-logTotal) : 0
      mean[cure] = 2 * point[cure] * inverse
      score[cure] -= (weight * 2 * point[cure]) / (1 + odds)
      add(cure, cure, 2 * weight * ((1 - odds) / (1 + odds) ** 2 - inverse))
    }
    addSquare(mean, weight)
    for (let j = 0; j < size; j++) score[j] += weight * mean[j]
    logTotals[i] = logTotal
    // Kahan's sum.
    const addend = weight * (logTotal - Math.log1p(odds)) - compensation
    compensation = value + addend - value - addend
    value += addend
  }
  return { value, score, information: mirrorLower(information), logTotals, responsibilities }
}
