import type { EmStep } from '../../em/likelihood'
import { finiteOrNull, type Vector } from '../../numeric/vector'
import { Refusal } from '../../result/refusal'
import { counted, rounded } from '../../result/words'

/** A user's own EM map, or any fixed-point map, over arrays of numbers. */
export interface EmProblem {
  start: readonly number[]
  /** One E-step and M-step. Extrapolation may try it outside the parameter space, where it may give NaN or throw. */
  step(parameters: number[]): ArrayLike<number>
  /** Of the observed data. It safeguards the acceleration, decides when to stop, and gives standard errors. */
  logLikelihood?(parameters: number[]): number
  /** `auto`, the default, is Anderson acceleration, and then SQUAREM or plain EM if that fails. */
  method?: 'auto' | 'em' | 'squarem' | 'anderson'
  /** The log-likelihood that may be left to gain; without one, the relative change in a step. 1e-10 by default. */
  tolerance?: number
  /** 10,000 by default. */
  maxIterations?: number
}

/** A fall of the log-likelihood by less than this share of its size is put down to rounding in the user's sums. */
const roundingShare = 1e-10
const mostShown = 8

function refuseStep(fault: string, code = 'invalid-step'): never {
  throw new Refusal(code, `“step” ${fault}`, 'step')
}

/** The user's functions, checked and counted, in coordinates where each parameter is about 1 at the start. */
export class UserMap {
  readonly start: Vector
  private readonly scales: Vector
  private readonly images = new WeakMap<Vector, Vector>()
  private readonly first?: EmStep

  constructor(
    private readonly problem: EmProblem,
    private readonly counter = { evaluations: 0 },
  ) {
    const start = Float64Array.from(problem.start)
    this.scales = start.map(() => 1)
    const { logLikelihood, next } = this.checkedStep((this.start = start))
    // Powers of two, so that scaling changes no digit.
    this.scales = start.map((value, i) => 2 ** Math.round(Math.log2(Math.max(Math.abs(value), Math.abs(next[i])) || 1)))
    this.start = this.pointOf(start)
    this.first = { logLikelihood, next: this.pointOf(next) }
  }

  /** Calls of `step`, by this map and all restarted from it. */
  get evaluations(): number {
    return this.counter.evaluations
  }

  /** The same functions, on the scale of another start. */
  restartedAt(point: Vector): UserMap {
    return new UserMap({ ...this.problem, start: this.parametersAt(point) }, this.counter)
  }

  parametersAt(point: Vector): number[] {
    return Array.from(point, (value, i) => value * this.scales[i])
  }

  /** 0 for a map without one, and -Infinity outside the parameter space. */
  readonly logLikelihood = (point: Vector): number => {
    try {
      return finiteOrNull(this.givenLogLikelihood(point)) ?? -Infinity
    } catch {
      return -Infinity
    }
  }

  /** For a point that plain EM has reached, where any fault is the user's. */
  readonly checkedStep = (point: Vector): EmStep => {
    if (point === this.start && this.first) return this.first
    const logLikelihood = this.givenLogLikelihood(point)
    if (!Number.isFinite(logLikelihood)) {
      const message = `“logLikelihood” gives ${String(logLikelihood)} at the start. It must give one finite number: check it, and give a start inside the parameter space.`
      throw new Refusal('bad-start', message, 'logLikelihood')
    }
    const next = this.image(point)
    const invalid = next.findIndex((value) => !Number.isFinite(value))
    if (invalid >= 0)
      refuseStep(
        `returned ${next[invalid]} at index ${invalid}, from ${this.describe(point)}. Look for a division by zero or a density that underflows, or start elsewhere.`,
      )
    const reached = this.givenLogLikelihood(next)
    if (!Number.isFinite(reached))
      refuseStep(
        `led from ${this.describe(point)} to a point where “logLikelihood” is ${reached}. Check that it keeps the parameters in their range, and that the likelihood is bounded.`,
      )
    if (reached < logLikelihood - roundingShare * (Math.abs(logLikelihood) + 1))
      refuseStep(
        `lowered the log-likelihood by ${rounded(logLikelihood - reached)}, from ${this.describe(point)}. An EM step cannot: check the E-step and M-step against “logLikelihood”. Check too its sign, that it includes any log prior, and that the start meets every constraint.`,
        'descending-step',
      )
    return { logLikelihood, next }
  }

  /** For a point that may be an extrapolation, where a fault only shows that the point is outside the parameter space. */
  readonly guardedStep = (point: Vector): EmStep => {
    try {
      return this.checkedStep(point)
    } catch {
      return { logLikelihood: -Infinity, next: point }
    }
  }

  /** G(point) at a solution, which the last iteration has mostly found already. */
  imageOfSolution(point: Vector): Vector {
    return this.images.get(point) ?? this.imageOrNaN(point)
  }

  readonly imageOrNaN = (point: Vector): Vector => {
    try {
      return this.image(point)
    } catch {
      return point.map(() => NaN)
    }
  }

  /** G(point), which may not be finite. */
  private image(point: Vector): Vector {
    this.counter.evaluations++
    const next = this.problem.step(this.parametersAt(point))
    if (next?.length !== point.length || Array.from(next).some((value) => typeof value !== 'number'))
      refuseStep(
        `returned ${next instanceof Promise ? 'a promise' : Array.isArray(next) ? `[${next.slice(0, mostShown).map(String).join(', ')}]` : String(next)}. It must return an array of ${counted(point.length, 'number')}, like “start”.`,
      )
    const image = this.pointOf(next)
    this.images.set(point, image)
    return image
  }

  private pointOf(parameters: ArrayLike<number>): Vector {
    return Float64Array.from(parameters, (value, i) => value / this.scales[i])
  }

  private describe(point: Vector): string {
    const shown = this.parametersAt(point.subarray(0, mostShown)).map((value) => rounded(value, 6))
    return `[${shown.join(', ')}${point.length > mostShown ? ', …' : ''}]`
  }

  private givenLogLikelihood(point: Vector): number {
    return this.problem.logLikelihood ? this.problem.logLikelihood(this.parametersAt(point)) : 0
  }
}
