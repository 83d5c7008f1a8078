import { proportion, type Estimand } from '../../inference/estimand'
import { normalise } from '../../numeric/log-sum-exp'
import { sum, type Vector } from '../../numeric/vector'
import type { Mixture } from './family'

/** log πₖ for each component. A point opens with the logits log(πₖ / π_K) for k < K. */
export function logWeightsAt(point: Vector, components: number): Vector {
  const logits = point.slice(0, components).fill(0, components - 1)
  const total = normalise(logits.slice())
  return logits.map((logit) => logit - total)
}

/** From the logs of the weights, or of any multiple of them. */
export function logitsOf(logs: Vector): Vector {
  return logs.slice(0, -1).map((value) => value - logs[logs.length - 1])
}

/** n πₖ for each component. */
export function expectedCounts({ data, components }: Mixture, point: Vector): Vector {
  const total = sum(data.weights)
  return logWeightsAt(point, components.count).map((logWeight) => total * Math.exp(logWeight))
}

/** The gradient of Σ nₖ log πₖ in the logits. */
export function weightGradient(counts: Vector, point: Vector): Vector {
  return logWeightsAt(point, counts.length)
    .slice(0, -1)
    .map((logWeight, k) => counts[k] - sum(counts) * Math.exp(logWeight))
}

export function weightEstimand(component: number, components: number): Estimand {
  return {
    name: `weight[${component + 1}]`,
    label: `Component ${component + 1}: weight`,
    role: components > 1 ? 'parameter' : 'statistic',
    range: proportion,
    value: (point) => Math.exp(logWeightsAt(point, components)[component]),
  }
}
