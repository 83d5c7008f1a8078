import { heldCoordinates } from '../em/boundary'
import type { Likelihood } from '../em/likelihood'
import { roundingErrorOf, Objective } from '../em/objective'
import { gradient } from '../numeric/differences'
import { criticalValue } from '../numeric/distributions'
import { addScaled, apply, identity, quadraticForm, type Matrix } from '../numeric/matrix'
import { quasiNewton } from '../numeric/quasi-newton'
import { along, scaled, type Vector } from '../numeric/vector'
import type { Uncertainty } from './covariance'
import { isAtBound, linkOf, rangeOf, valueAt, type Estimand, type Link, type Range } from './estimand'

/** When the search stops. */
const tolerances = {
  /** In standard errors: how far beyond a limit a point must lie to restart its search. */
  further: 1e-3,
  /** A value this near an end of its range has reached it. */
  bound: 1e-6,
  /** Of the signed root at a limit. */
  root: 1e-5,
  /** A bracket this share of a stride wide, over which the root rises by `jump`, holds a discontinuity. */
  bracket: 1e-3,
  jump: 0.1,
  /** The narrowest penalty, as a share of the distance to the bound. */
  penalty: 1e-4,
}
/** On a log or logit scale, a profile still above the cut-off this far out has no limit there. */
const unbounded = { anyhow: 25, ifLevel: 6 }

/** A profile has levelled off when a stride covers less than this share of its way to the cut-off. */
const levelled = { anyhow: 1e-3, slowing: 1e-2 }
/** More than any fit leaves to gain, Monte Carlo EM included. */
const clearGain = 0.01
/** An end of the range is tried directly when it is within this many times the way from the estimate to the limit. */
const reachOfBound = 4

/** Lower or upper. */
type Side = 0 | 1
const sides = [0, 1] as const
const signs = [-1, 1]

export interface RegionPoint {
  point: Vector
  /** √(2 · fall), which is nearly linear in the target. */
  root: number
}

interface Sample extends RegionPoint {
  /** On the link's scale. */
  target: number
  value: number
}

/**
 * The profile likelihood of any estimand, without solving a constraint: whatever maximises the objective less a
 * quadratic penalty that pulls the estimand towards a target lies exactly on the profile, at the value it reached.
 */
export class ProfileSearch {
  readonly limits: [number, number] = [NaN, NaN]
  /** The furthest points that it has found above the cut-off. */
  readonly extremes: RegionPoint[] = []
  surpassed = false

  private readonly objective: Objective
  private readonly maximumValue: number
  private readonly critical: number
  private readonly range: Range
  private readonly isLinked: boolean
  private readonly link: Link
  private readonly offsets: Vector
  private readonly covariance: Matrix
  private readonly scales?: Vector
  private readonly standardError: number
  private readonly origin: Sample
  private samples: Sample[]
  private readonly furthest: [Sample, Sample]
  private readonly restarts: (Sample | undefined)[] = []

  constructor(
    likelihood: Likelihood,
    readonly estimand: Estimand,
    maximum: Vector,
    { information, covariance, scales }: Uncertainty,
    confidence: number,
  ) {
    const estimate = valueAt(estimand, maximum)
    this.objective = new Objective(likelihood)
    this.maximumValue = this.objective.at(maximum).value
    this.critical = criticalValue(confidence)
    this.scales = scales
    this.range = rangeOf(estimand)
    this.isLinked = this.range[0] > -Infinity && !isAtBound(estimand, estimate)
    this.link = linkOf(this.isLinked ? this.range : undefined)

    // Coordinates on the boundary have no gradient there, so each search starts a little off it.
    const held = heldCoordinates(likelihood, maximum)
    this.offsets = maximum.map((_, i) => (held.has(i) ? 1 / Math.sqrt(Math.max(information[i][i], 4)) : 0))
    this.covariance = addScaled(
      covariance,
      identity(maximum.length).map((row, i) => scaled(row, this.offsets[i] ** 2)),
    )
    this.standardError = Math.sqrt(
      estimand.variance?.(maximum) ??
        quadraticForm(this.covariance, gradient(this.linked, this.offBoundary(maximum), undefined, scales)),
    )
    this.origin = { target: this.link.to(estimate), point: maximum, value: estimate, root: 0 }
    this.samples = [this.origin]
    this.furthest = [this.origin, this.origin]
  }

  run(): void {
    if (this.standardError > 0) this.search(sides.map((side) => [side, this.origin]))
  }

  /** Notes a point of the confidence region, if it is the furthest yet beyond a limit. */
  consider({ point, root }: RegionPoint): void {
    const value = this.estimand.value(point)
    const target = this.link.to(value)
    for (const side of sides) {
      const known = this.restarts[side] ?? this.furthest[side]
      if (
        this.limits[side] !== this.range[side] &&
        signs[side] * (target - known.target) > tolerances.further * this.standardError
      )
        this.restarts[side] = { point, root, value, target }
    }
  }

  resume(): void {
    for (const side of sides) {
      const from = this.restarts[side]
      this.restarts[side] = undefined
      if (!from || this.surpassed) continue
      this.supersede(side, from)
      this.search([[side, from]])
    }
  }

  /** The profile at zero, if that is its lower limit. */
  rootAtZero(): number | undefined {
    return this.limits[0] === 0 ? this.furthest[0].root : undefined
  }

  /** Every value of the estimand is reached with this root. */
  coverRange(root: number): void {
    this.samples = this.samples.map((sample) => ({ ...sample, root: Math.min(sample.root, root) }))
    for (const side of sides) {
      if (this.limits[side] === this.range[side]) continue
      this.limits[side] = this.range[side]
      this.samples.push({ ...this.origin, value: this.range[side], root })
    }
  }

  /** [value, root with the sign of the value less the estimate] */
  signedRoots(): number[][] {
    return this.samples.map(({ value, root }) => [value, value < this.origin.value ? -root : root])
  }

  private search(starts: [Side, Sample][]): void {
    for (const [side, from] of starts) {
      this.furthest[side] = from
      this.limits[side] = from.value === this.range[side] ? from.value : this.bracketLimit(side, from)
    }
    for (const [side, from] of starts) {
      if (this.limits[side] !== this.range[side] && !this.surpassed) this.tryBound(side)
      if (this.furthest[side] !== from) this.extremes.push(this.furthest[side])
    }
  }

  /** Steps outwards until the profile crosses the cut-off, and then finds the crossing by false position. */
  private bracketLimit(side: Side, from: Sample): number {
    const { critical, range, isLinked } = this
    let [inside, outside] = [from, from]
    let stride = (signs[side] * Math.min(this.standardError, range[0] > -Infinity ? 1 : Infinity) * critical) / 5
    for (let attempt = 0, earlier = 0; attempt === 0 || outside.root < critical; attempt++) {
      // On a log or logit scale the end of the range is infinitely far, and a profile that reaches it levels off.
      const distance = isLinked ? Math.abs(outside.target - from.target) : 0
      const rise = Math.abs(outside.root - inside.root)
      const isLevel = rise < (rise < earlier / 2 ? levelled.slowing : levelled.anyhow) * (critical - outside.root)
      const hasCrossed = !isLinked && Math.abs(outside.value - range[side]) < tolerances.bound
      this.furthest[side] = outside
      if (attempt === 60 || distance > unbounded.anyhow || (distance > unbounded.ifLevel && isLevel) || hasCrossed)
        return range[side]
      earlier = rise
      inside = outside
      outside = this.sampleAt(inside.target + stride, inside.point)
      if (Number.isNaN(outside.root)) return NaN
      this.samples.push(outside)
      if (outside.root - inside.root < critical / 10 && !(isLinked && Math.abs(stride) > 1)) stride *= 1.6
    }
    const beyond = this.sampleAt(outside.target + stride, outside.point)
    if (Number.isFinite(beyond.root)) this.samples.push(beyond)
    for (let attempt = 0; attempt < 40; attempt++) {
      const share = attempt % 4 === 3 ? 0.5 : (critical - inside.root) / (outside.root - inside.root)
      const middle = this.sampleAt(inside.target + share * (outside.target - inside.target), inside.point)
      const isFound =
        Math.abs(middle.root - critical) < Math.max(tolerances.root, 100 * roundingErrorOf(this.maximumValue))
      if (isFound || middle.root < critical) this.furthest[side] = inside = middle
      else outside = middle
      if (isFound) return middle.value
      // The profile jumps over the cut-off here, from one ridge to another.
      const jumps =
        Math.abs(outside.target - inside.target) < tolerances.bracket * Math.abs(stride) &&
        outside.root - inside.root > tolerances.jump
      if (jumps || Number.isNaN(middle.root)) break
    }
    return NaN
  }

  /**
   * Pulls the estimand to an end of its range on its own scale, where the penalty stays smooth, ever more stiffly.
   * The penalised maximum is at least the profile at that end, so once it is below the cut-off the end is outside.
   */
  private tryBound(side: Side): void {
    const { origin, range, furthest } = this
    const bound = range[side]
    // A search that failed may have ended anywhere, even within rounding of the bound.
    const isLost = Number.isNaN(this.limits[side])
    const from = isLost ? origin : furthest[side]
    // An estimate may itself be next to the bound, and then the other side of the interval gives the scale.
    const gap = Math.abs((isLost ? furthest[1 - side] : from).value - bound)
    if (!Number.isFinite(gap) || !(isLost || gap < reachOfBound * Math.abs(from.value - origin.value))) return
    let reached: RegionPoint = from
    for (let width = gap / 3; width > gap * tolerances.penalty; width /= 4) {
      const { point, penalty, fall } = this.maximisePenalised(
        this.estimand.value,
        bound,
        () => width ** 2,
        reached.point,
      )
      if (!(fall > -clearGain && 2 * fall < this.critical ** 2)) return
      reached = { point, root: Math.sqrt(2 * Math.max(fall, 0)) }
      if (2 * (fall + penalty) > this.critical ** 2) return void this.extremes.push(reached)
    }
    this.supersede(side, { ...reached, value: bound, target: this.link.to(bound) })
    this.limits[side] = bound
  }

  /** A sample on a higher ridge replaces those of its side that are lower. */
  private supersede(side: Side, sample: Sample): void {
    const isLower = ({ value, root }: Sample): boolean =>
      signs[side] * (value - this.origin.value) > 0 && root > sample.root
    this.samples = [...this.samples.filter((other) => !isLower(other)), sample]
    this.furthest[side] = sample
  }

  private sampleAt(target: number, from: Vector): Sample {
    const { estimand } = this
    const variance = (point: Vector): number => estimand.variance?.(point) ?? (this.standardError / 5) ** 2
    const { point, penalty, fall: ownFall } = this.maximisePenalised(this.linked, target, variance, from)
    // For a quantity with no coordinate, the penalty is the likelihood's own quadratic dependence on it.
    const fall = ownFall + (estimand.variance ? penalty : 0)
    const value = estimand.variance ? target : estimand.value(point)
    this.surpassed ||= fall < -clearGain
    return { target, point, value, root: fall < -clearGain ? NaN : Math.sqrt(2 * Math.max(fall, 0)) }
  }

  /** Maximises the objective less (quantity − target)² / (2 · variance). */
  private maximisePenalised(
    quantity: (point: Vector) => number,
    target: number,
    variance: (point: Vector) => number,
    from: Vector,
  ): { point: Vector; penalty: number; fall: number } {
    const { objective, covariance, scales } = this
    const penalty = (point: Vector): number => (quantity(point) - target) ** 2 / (2 * variance(point))
    const start = this.offBoundary(from)
    const constraintGradient = gradient(quantity, start, undefined, scales)
    const moved = apply(covariance, constraintGradient)
    const stiffness = quadraticForm(covariance, constraintGradient) + variance(start)
    const point = quasiNewton(
      (at) => objective.at(at).value - penalty(at),
      (at) => along(objective.score(at), gradient(penalty, at, 1e-6, scales), -1),
      start,
      covariance.map((row, i) => along(row, moved, -moved[i] / stiffness)),
    )
    return { point, penalty: penalty(point), fall: this.maximumValue - objective.at(point).value }
  }

  private readonly linked = (point: Vector): number => this.link.to(this.estimand.value(point))

  private offBoundary(point: Vector): Vector {
    return point.map((value, i) => (Math.abs(value) < this.offsets[i] ? this.offsets[i] : value))
  }
}
