import type { Vector } from '../../../../numeric/vector'

/**
 * The unordered pairs of haplotypes that can make each genotype. Genotype g has the pairs from `offsets[g]` up to
 * `offsets[g + 1]`. A pair's probability is the product of its two frequencies, doubled when they differ.
 */
export interface HaplotypePairs {
  weights: Vector
  offsets: Int32Array
  first: Int32Array
  second: Int32Array
}

export function pairProbability({ first, second }: HaplotypePairs, pair: number, frequencies: Vector): number {
  return (first[pair] === second[pair] ? 1 : 2) * frequencies[first[pair]] * frequencies[second[pair]]
}

export function genotypeProbability(
  { offsets, first, second }: HaplotypePairs,
  genotype: number,
  frequencies: Vector,
): number {
  let probability = 0
  for (let pair = offsets[genotype], end = offsets[genotype + 1]; pair < end; pair++) {
    const one = first[pair]
    const other = second[pair]
    probability += (one === other ? 1 : 2) * frequencies[one] * frequencies[other]
  }
  return probability
}

/** Adds `factor` times the gradient of a genotype's probability to `gradient`. */
function addGradient(
  pairs: HaplotypePairs,
  genotype: number,
  frequencies: Vector,
  factor: number,
  gradient: Vector,
): void {
  const { offsets, first, second } = pairs
  for (let pair = offsets[genotype], end = offsets[genotype + 1]; pair < end; pair++) {
    const one = first[pair]
    const other = second[pair]
    gradient[one] += 2 * factor * frequencies[other]
    if (one !== other) gradient[other] += 2 * factor * frequencies[one]
  }
}

/**
 * One pass: returns the log-likelihood, and overwrites `gradient` with that in the frequencies. A derivative times its
 * frequency is the expected number of copies, which is the E-step.
 */
export function logLikelihoodAndGradient(pairs: HaplotypePairs, frequencies: Vector, gradient?: Vector): number {
  const { weights } = pairs
  gradient?.fill(0)
  // Kahan summation, as the stopping rule reads differences near the rounding of this sum.
  let [total, compensation] = [0, 0]
  for (let genotype = 0; genotype < weights.length; genotype++) {
    if (weights[genotype] === 0) continue
    const probability = genotypeProbability(pairs, genotype, frequencies)
    const term = weights[genotype] * Math.log(probability) - compensation
    compensation = total + term - total - term
    total += term
    if (gradient) addGradient(pairs, genotype, frequencies, weights[genotype] / probability, gradient)
  }
  return total
}

/** The observed information in the unconstrained frequencies, times a direction. */
export function informationTimes(pairs: HaplotypePairs, frequencies: Vector, direction: Vector): Vector {
  const { weights, offsets, first, second } = pairs
  const product = new Float64Array(frequencies.length)
  for (let genotype = 0; genotype < weights.length; genotype++) {
    if (weights[genotype] === 0) continue
    let [directionalDerivative, touched] = [0, false]
    for (let pair = offsets[genotype]; pair < offsets[genotype + 1]; pair++) {
      const one = first[pair]
      const other = second[pair]
      if (direction[one] === 0 && direction[other] === 0) continue
      touched = true
      directionalDerivative +=
        (one === other ? 1 : 2) * (direction[one] * frequencies[other] + frequencies[one] * direction[other])
    }
    if (!touched) continue
    const probability = genotypeProbability(pairs, genotype, frequencies)
    addGradient(pairs, genotype, frequencies, (weights[genotype] * directionalDerivative) / probability ** 2, product)
    addGradient(pairs, genotype, direction, -weights[genotype] / probability, product)
  }
  return product
}

/** Keeps the pairs whose probability, given their genotype, is above `least` times that of its likeliest pair. */
export function pruned(pairs: HaplotypePairs, frequencies: Vector, least: number): HaplotypePairs {
  const offsets = new Int32Array(pairs.offsets.length)
  const [first, second] = [new Int32Array(pairs.first.length), new Int32Array(pairs.first.length)]
  let kept = 0
  for (let genotype = 0; genotype < pairs.weights.length; genotype++) {
    const from = pairs.offsets[genotype]
    const to = pairs.offsets[genotype + 1]
    let likeliest = 0
    for (let pair = from; pair < to; pair++) likeliest = Math.max(likeliest, pairProbability(pairs, pair, frequencies))
    for (let pair = from; pair < to; pair++) {
      if (!(pairProbability(pairs, pair, frequencies) > least * likeliest)) continue
      first[kept] = pairs.first[pair]
      second[kept++] = pairs.second[pair]
    }
    offsets[genotype + 1] = kept
  }
  return { weights: pairs.weights, offsets, first: first.subarray(0, kept), second: second.subarray(0, kept) }
}

/** A genotype's pairs that have any probability, likeliest first. */
export function likelyPairs(
  pairs: HaplotypePairs,
  genotype: number,
  frequencies: Vector,
): { pair: number; probability: number }[] {
  const total = genotypeProbability(pairs, genotype, frequencies)
  const likely = []
  for (let pair = pairs.offsets[genotype]; pair < pairs.offsets[genotype + 1]; pair++) {
    const probability = pairProbability(pairs, pair, frequencies) / total
    if (probability > 0) likely.push({ pair, probability })
  }
  return likely.sort((one, other) => other.probability - one.probability)
}
