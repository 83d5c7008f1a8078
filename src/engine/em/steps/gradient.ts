import type { Random } from '../../numeric/random'
import { along, difference, dot, norm, scaled, type Vector } from '../../numeric/vector'
import { isNoWorse, Objective } from '../objective'
import { resampleTerms } from '../resample'
import { backtrack, emStepper, type Stepper } from './stepper'

/** Steepest ascent. The line search starts from the length of Barzilai and Borwein (1988). */
export function gradientStepper(objective: Objective): Stepper {
  const emStep = emStepper(objective)
  let previous: { point: Vector; score: Vector } | undefined
  return (current) => {
    const score = objective.score(current.point)
    let length = 0.1 / norm(score)
    if (previous) {
      const moved = difference(current.point, previous.point)
      const curvature = dot(moved, difference(previous.score, score))
      if (curvature > 0) length = dot(moved, moved) / curvature
    }
    previous = { point: current.point, score }
    const to = backtrack(objective, current, scaled(score, length), 40)
    return to ? { to, kind: 'gradient' } : emStep(current)
  }
}

const batchesPerIteration = 20
const longestBatchStep = 0.1

/**
 * Mini-batch ascent with variance reduction (SVRG; Johnson and Zhang 2013): each batch estimates only how the score has changed since the
 * iteration began, so the noise dies away at the maximum and the usual stopping rule applies.
 */
export function miniBatchStepper(objective: Objective, batchSize: number, random: Random): Stepper {
  const { likelihood } = objective
  const fullStep = gradientStepper(objective)
  let length: number | undefined
  return (current) => {
    const fullScore = objective.score(current.point)
    length ??= 0.5 / (objective.curvature(current.point)?.largestEigenvalue ?? norm(fullScore))
    let point = current.point
    for (let batch = 0; batch < batchesPerIteration; batch++) {
      const { score } = new Objective({ ...resampleTerms(likelihood, random, batchSize), prior: likelihood.prior })
      const step = scaled(along(fullScore, difference(score(point), score(current.point)), 1), length)
      // A batch's rare row can have a huge score.
      if (norm(step) > longestBatchStep) length *= 0.8
      point = along(point, step, Math.min(1, longestBatchStep / norm(step)))
    }
    const to = objective.at(point)
    const rose = !isNoWorse(current, to)
    length *= rose ? 1.1 : 0.5
    return rose ? { to, kind: 'mini-batch' } : fullStep(current)
  }
}
