import type { Fit } from '../../../contract/problem'
import { interceptName } from '../../../formula/design'
import { correlation, positive, proportion, type Estimand } from '../../../inference/estimand'
import { forwardSolve, gram, multiply, scaleMatrix, type Matrix } from '../../../numeric/matrix'
import { dot, memoised, norm, scaled, sum, type Vector } from '../../../numeric/vector'
import type { CoefficientEstimands, FittedCoefficients } from '../../../regression/coefficients'
import { effectsOf } from '../grouping/factor'
import type { LinearMixedModel } from './likelihood/model'
import type { RandomComponent } from './likelihood/solver/layout'

export function effectWord(name: string): string {
  return name === interceptName ? 'intercept' : name
}

/** The root of the covariance of a combination of fixed effects, given by its weights on the standardised columns. */
function covarianceRoot({ solver, standardised }: LinearMixedModel, weights: Vector, point: Vector): Vector {
  const { precisionRoot, sigma } = solver.solve(point)
  return scaled(forwardSolve(precisionRoot, weights.slice()), standardised.unit * sigma)
}

function combination(mixed: LinearMixedModel, name: string, weights: Vector): Estimand {
  const { preliminary, unit } = mixed.standardised
  return {
    name,
    label: name,
    role: 'parameter',
    value: (point) => dot(weights, preliminary) + unit * dot(weights, mixed.solver.solve(point).coefficients),
    variance: (point) => norm(covarianceRoot(mixed, weights, point)) ** 2,
  }
}

export function fixedCombinations(mixed: LinearMixedModel): CoefficientEstimands {
  const { toOriginal } = mixed.standardised.fixed
  return { toOriginal, combination: (name, weights) => combination(mixed, name, weights) }
}

/** With their generalised least-squares covariance, and Satterthwaite's degrees of freedom. */
export function fittedFixedEffects(mixed: LinearMixedModel, fit: Fit): FittedCoefficients {
  const { point } = fit
  return {
    toOriginal: mixed.standardised.fixed.toOriginal,
    valuesOf: (rows) => Float64Array.from(rows, (weights) => combination(mixed, '', weights).value(point)),
    covarianceOf: (rows) => gram(rows.map((weights) => covarianceRoot(mixed, weights, point))),
    smallSample: (rows) => fit.infer(rows.map((weights) => combination(mixed, '', weights))),
  }
}

/** One per column of the design that is not aliased. */
export function fixedEstimands(mixed: LinearMixedModel): Estimand[] {
  const { kept, toOriginal } = mixed.standardised.fixed
  return kept.map((column, i) => combination(mixed, mixed.data.fixed.coefficients[column].name, toOriginal[i]))
}

/** The standard deviations of the random effects, their correlations, and last the residual standard deviation. */
export function varianceEstimands({ data, standardised, coordinates }: LinearMixedModel): Estimand[] {
  const effects = effectsOf(data.groupings)
  const names = effects.map(({ name }) => name)
  const words = names.map(effectWord)
  const factorAt = memoised((point): Matrix =>
    scaleMatrix(multiply(standardised.toEffects, coordinates.relativeFactor(point)), coordinates.sigma(point)),
  )
  const deviations = effects.map(({ group, name }, i): Estimand => ({
    name: `sd[${group}, ${name}]`,
    label: `SD of ${words[i]} by ${group}`,
    role: 'parameter',
    range: positive,
    value: (point) => norm(factorAt(point)[i]),
  }))
  const correlations = coordinates.entries
    .filter(([row, column]) => row !== column)
    .map(([second, first]): Estimand => ({
      name: `cor[${effects[first].group}, ${names[first]}, ${names[second]}]`,
      label: `Correlation of ${words[first]} and ${words[second]} by ${effects[first].group}`,
      role: 'parameter',
      range: correlation,
      freeAtZeroOf: [deviations[first].name, deviations[second].name],
      value: (point) => {
        const factor = factorAt(point)
        return dot(factor[first], factor[second]) / (norm(factor[first]) * norm(factor[second]))
      },
    }))
  const residual: Estimand = {
    name: 'sd[Residual]',
    label: 'Residual SD',
    role: 'parameter',
    range: positive,
    value: (point) => standardised.unit * coordinates.sigma(point),
  }
  return [...deviations, ...correlations, residual]
}

/** The mean over rows of z'D z / σ² (Johnson 2014). Each block's columns are orthonormal, so it is a trace. */
export function relativeVariance(
  { coordinates }: LinearMixedModel,
  components: RandomComponent[],
  point: Vector,
): number {
  const relativeFactor = coordinates.relativeFactor(point)
  return sum(
    components.flatMap(({ first, size }) => relativeFactor.slice(first, first + size).map((row) => dot(row, row))),
  )
}

/** The share of the variance about the fixed effects that is due to all the groupings, and to each of several. */
export function intraclassEstimands(mixed: LinearMixedModel): Estimand[] {
  const { components } = mixed.solver.reduced
  const share = (name: string, label: string, own: RandomComponent[]): Estimand => ({
    name,
    label,
    role: 'derived',
    range: proportion,
    value: (point) => relativeVariance(mixed, own, point) / (1 + relativeVariance(mixed, components, point)),
  })
  const each = components.map((component) =>
    share(`icc[${component.grouping.name}]`, `ICC of ${component.grouping.name}`, [component]),
  )
  return components.length === 1
    ? [share('icc', 'ICC', components)]
    : [share('icc', 'ICC of all groupings', components), ...each]
}
