import { ConditionalNormal } from '../../../../../latent/normal/conditional'
import { logTwoPi, type Gaussian } from '../../../../../latent/normal/gaussian'
import { addMoments, momentCount, unpackMoments, type NormalMoments } from '../../../../../latent/normal/moments'
import { completeCount, type Rows } from '../../../../../latent/normal/rows'
import { normalise } from '../../../../../numeric/log-sum-exp'
import { addMultiple, type Vector } from '../../../../../numeric/vector'
import { completePass, type CompletePass, type WhitenedComponents } from './complete-rows'

const blockRows = 4096
/** A smaller membership is lost in the rounding of the sums. */
const negligible = 1e-18

/** Like `addMoments`, without the products of different columns. */
function addSquares(packed: Vector, at: number, x: Vector, from: number, width: number, weight: number): void {
  packed[at++] += weight
  for (let i = 0; i < width; at += ++i + 1) {
    packed[at] += weight * x[from + i]
    packed[at + i + 1] += weight * x[from + i] ** 2
  }
}

/**
 * For rows of one missing-data pattern: adds their moments about each component's mean, and returns their
 * log-likelihood.
 */
function incompletePass(
  { values, weights, width }: Rows,
  first: number,
  end: number,
  { means, inverseFactors, logConstants, diagonal }: WhitenedComponents,
  conditionals: ConditionalNormal[],
  packed: Vector,
  memberships?: Vector,
): number {
  const components = logConstants.length
  const size = momentCount(width)
  const [posteriors, residuals, filled] = [components, components * width, width].map(
    (length) => new Float64Array(length),
  )
  const add = diagonal ? addSquares : addMoments
  let logLikelihood = 0
  for (let position = first; position < end; position++) {
    for (let k = 0; k < components; k++) {
      conditionals[k].complete(values, position * width, filled)
      const own = k * width
      let distance = 0
      for (let i = 0; i < width; i++) {
        residuals[own + i] = filled[i] - means[k][i]
        const row = inverseFactors[k][i]
        let whitened = 0
        for (let j = diagonal ? i : 0; j <= i; j++) whitened += row[j] * residuals[own + j]
        distance += whitened * whitened
      }
      posteriors[k] = logConstants[k] - conditionals[k].logNormaliser - distance / 2
    }
    logLikelihood += weights[position] * normalise(posteriors)
    memberships?.set(posteriors, position * components)
    for (let k = 0; k < components; k++)
      if (posteriors[k] > negligible)
        add(packed, k * size, residuals, k * width, width, weights[position] * posteriors[k])
  }
  return logLikelihood
}

/** The latest kernel of each set of rows, so that its data stay in the kernels' memory between passes. */
const kernels = new WeakMap<Rows, { count: number; pass: CompletePass }>()

function kernelFor(rows: Rows, count: number): CompletePass {
  let kernel = kernels.get(rows)
  if (kernel?.count !== count)
    kernels.set(rows, (kernel = { count, pass: completePass(rows, completeCount(rows), count) }))
  return kernel.pass
}

/**
 * One pass: the log-likelihood of the standardised rows, and each component's expected moments. With `diagonal`
 * covariances, nothing depends on the products of two different columns, and they are not all summed.
 */
export function normalPass(
  rows: Rows,
  logWeights: Vector,
  components: Gaussian[],
  diagonal: boolean,
  memberships?: Vector,
): { logLikelihood: number; moments: NormalMoments[] } {
  const { width } = rows
  const size = momentCount(width)
  const [total, packed] = [size, size].map((each) => new Float64Array(each * components.length))
  const whitened = {
    means: components.map(({ mean }) => mean),
    inverseFactors: components.map(({ inverseFactor }) => inverseFactor),
    diagonal,
    logConstants: logWeights.map((value, k) => value - (width * logTwoPi + components[k].logDeterminant) / 2),
  }
  let logLikelihood = completeCount(rows) > 0 ? kernelFor(rows, components.length)(whitened, total, memberships) : 0
  let pendingRows = 0
  let conditionals: ConditionalNormal[] | undefined
  for (const { missing, first, end } of rows.patterns) {
    if (missing.length === 0) continue
    conditionals ??= components.map((one) => new ConditionalNormal(one))
    for (const conditional of conditionals) conditional.setPattern(missing)
    for (let from = first; from < end; from += blockRows) {
      const to = Math.min(end, from + blockRows)
      logLikelihood += incompletePass(rows, from, to, whitened, conditionals, packed, memberships)
      conditionals.forEach((conditional, k) => {
        conditional.addCovariance(packed, k * size, packed[k * size])
        total[k * size] += packed[k * size]
        packed[k * size] = 0
      })
      // Summing in two stages keeps the rounding small.
      if ((pendingRows += to - from) < blockRows) continue
      addMultiple(total, packed, 1)
      packed.fill(0)
      pendingRows = 0
    }
  }
  addMultiple(total, packed, 1)
  return { logLikelihood, moments: components.map(({ mean }, k) => unpackMoments(total.subarray(k * size), mean)) }
}
