import { eigenvalueModuli, isFiniteMatrix } from '../../numeric/matrix'
import { difference, indices, scaled, type Vector } from '../../numeric/vector'

// The rate of convergence of a map whose coordinates have no known scale: a mean may be 0, or a million times its SD.
type Step = (point: Vector) => Vector

const firstStep = 1e-5
/** Forward and backward differences that agree to this share show a step that is neither too long nor too short. */
const agreement = 1e-3
/** A change below this share of a value is rounding. */
const rounding = 1e-15
/** Relative steps, from those lost in rounding to those that suit a coordinate which is zero but for rounding. */
const ladder = indices(27).map((rung) => 10 ** (rung - 13))
/** The eigenvalue of a flat direction is 1, to within this. */
const flatTolerance = 1e-4

/** The forward and the backward difference quotient of each output; NaN where the map is undefined. */
function quotients(map: Step, point: Vector, image: Vector, index: number, step: number): Vector[] {
  return [step, -step].map((signed) => {
    const moved = point.slice()
    moved[index] += signed
    return scaled(difference(map(moved), image), 1 / (moved[index] - point[index]))
  })
}

/** As the step grows, rounding error falls and truncation error rises. The best quotient differs least from the next. */
function bestOnLadder(values: number[]): number {
  let [best, least] = [0, Infinity]
  for (let rung = 1; rung < values.length; rung++) {
    const [before, after] = [values[rung - 1], values[rung]]
    if (!before || !after || !Number.isFinite(before - after)) continue
    const error = Math.abs(before - after)
    if (error < least) [best, least] = [before, error]
    else if (error > 10 * least && least < agreement * Math.abs(best)) break
  }
  return best
}

function jacobianColumn(map: Step, point: Vector, image: Vector, index: number): Vector {
  const size = Math.abs(point[index]) || 1
  const step = firstStep * size
  const [forward, backward] = quotients(map, point, image, index, step)
  const agrees = (value: number, i: number): boolean =>
    Math.abs(value - backward[i]) <= agreement * Math.abs(value) + (rounding * Math.abs(image[i])) / step
  // A change that is resolved, in another output if there is one, shows that the step was long enough.
  const isResolved = (value: number, i: number): boolean =>
    (i !== index || point.length === 1) && agreement * Math.abs(value) * step > rounding * Math.abs(image[i])
  const central = ([one, other]: Vector[]): Vector =>
    one.map((value, i) => (Number.isFinite(value + other[i]) ? (value + other[i]) / 2 : NaN))
  if (forward.every(agrees) && forward.some(isResolved)) return central([forward, backward])
  const rungs = ladder.map((relative) => quotients(map, point, image, index, relative * size))
  // On the edge of the parameter space the map has one side only.
  const isEdge = rungs.every((pair) => !central(pair).every(Number.isFinite))
  const columns = rungs.map((pair) =>
    isEdge ? (pair.find((side) => side.every(Number.isFinite)) ?? pair[0]) : central(pair),
  )
  return image.map((_, i) => bestOnLadder(columns.map((column) => column[i])))
}

/** The spectral radius of the map's Jacobian, leaving out the unit eigenvalues of so many flat directions. */
export function rateOfMap(map: Step, point: Vector, image: Vector, flatDirections = 0): number | null {
  const transposed = indices(point.length).map((index) => jacobianColumn(map, point, image, index))
  if (!isFiniteMatrix(transposed)) return null
  const moduli = eigenvalueModuli(transposed).sort((one, other) => Math.abs(one - 1) - Math.abs(other - 1))
  const kept = moduli.filter((modulus, rank) => rank >= flatDirections || Math.abs(modulus - 1) > flatTolerance)
  return kept.length > 0 ? Math.max(...kept) : null
}
