import type { Likelihood } from '../../../src/engine/em/likelihood'
import { along, type Vector } from '../../../src/engine/numeric/vector'

export const at = (...coordinates: number[]) => Float64Array.from(coordinates)

/** A surface whose "EM" map is a short gradient step, which maximises a quadratic minorant. */
function surface(
  height: (point: Vector) => number,
  score: (point: Vector) => Vector,
  stride: number,
  start: Vector,
): Likelihood {
  return {
    start,
    size: 1,
    logLikelihood: height,
    emStep: (point) => ({ logLikelihood: height(point), next: along(point, score(point), stride) }),
    derivatives: { score },
  }
}

/** Maxima at x = -1 (height -2/3) and x = 2 (height 23/6), with a dip at 0. It starts beneath the lower. */
export const bimodal: Likelihood = {
  ...surface(
    ([x]) => -(x ** 4) / 2 + (2 * x ** 3) / 3 + 2 * x ** 2 - 1.5,
    ([x]) => at(-2 * x * (x + 1) * (x - 2)),
    0.02,
    at(-1.2),
  ),
  maxima: { restarts: { count: 12, draw: (random) => at(4 * random.uniform() - 2) } },
}

/** It starts on the ridge y = 0, which no gradient leaves and which ends in a saddle; the maxima are (0, ±1). */
export const saddle = surface(
  ([x, y]) => -(x ** 2) - (y ** 2 - 1) ** 2,
  ([x, y]) => at(-2 * x, -4 * y * (y ** 2 - 1)),
  0.05,
  at(1, 0),
)

/** The maximum is the origin. Each step leaves half of the error in x, and `rate` of it in y. */
export function crawling(rate: number): Likelihood {
  const height = ([x, y]: Vector) => -(x ** 2 + y ** 2) / 2
  return {
    ...surface(height, ([x, y]) => at(-x, -y), 1, at(1, 1)),
    emStep: (point) => ({ logLikelihood: height(point), next: at(point[0] / 2, rate * point[1]) }),
  }
}

/** Only x + y is determined. */
export const ridge = surface(
  ([x, y]) => -((x + y - 1) ** 2) / 2,
  ([x, y]) => at(1 - x - y, 1 - x - y),
  0.25,
  at(2, 1),
)
