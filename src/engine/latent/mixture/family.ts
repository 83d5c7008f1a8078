import type { Matrix } from '../../numeric/matrix'
import type { Vector } from '../../numeric/vector'

/**
 * The independent units, each of which belongs to one component: distinct rows, or subjects with all their rows. A
 * family keeps its data in a type that extends this, and nothing in this folder reads more of it.
 */
export interface MixtureUnits {
  /** Each unit's frequency. */
  weights: Vector
}

export interface Mixture<Data extends MixtureUnits = MixtureUnits> {
  data: Data
  components: Components<Data>
  /** The parameter of a symmetric Dirichlet prior on the weights. */
  concentration?: number
}

/** One kind of component on one data set. A form is a constraint on the components, such as equal covariances. */
export interface ComponentFamily<Data extends MixtureUnits = MixtureUnits, Form extends string = string> {
  /** The candidates when forms are ranked, the one with most parameters first. */
  forms: Form[]
  /** Completes "3 components with …". Needed only with several forms. */
  describeForm?(form: Form): string
  data(form: Form): Data
  components(count: number, form: Form): Components<Data>
}

/**
 * The mathematics of `count` components. A point is the weights' logits, then each component's own coordinates, then
 * any that all share. Lists of coordinates that are returned here leave out the logits; points and indices include
 * them.
 */
export interface Components<Data extends MixtureUnits = MixtureUnits> {
  count: number
  ownCoordinates: number
  /** Fills `memberships` (units × components) when it is given. */
  eStep(data: Data, point: Vector, memberships?: Vector): MixtureExpectation
  /** The units at these increasing indices, with new weights. */
  subset(data: Data, units: Int32Array, weights: Vector): Data
  /** Components are labelled in increasing order of this. */
  sortKey(point: Vector, component: number): number
  starts: ComponentStarts<Data>

  prior?: ComponentPrior
  /** Declared where the likelihood is unbounded. */
  collapse?: ComponentCollapse<Data>
  /** Whether a component of expected size `size` makes this maximum spurious, so that another is preferred to it. */
  isSpurious?(point: Vector, component: number, size: number): boolean
  /** A component of smaller expected size is reported as possibly spurious. */
  leastSize?: number
  /** The variance of the complete-data score given these data, where the family can compute it for them. */
  missingInformation?(data: Data): ((point: Vector) => Matrix) | undefined
  /** The most coordinates for which Newton steps repay their cost, if not the usual number. */
  mostForNewton?: number
  /** As in `Geometry`. */
  scales?(point: Vector): Vector
  boundaries?: number[][]
  /** Puts a point that is within rounding of a boundary on it. */
  snapToBoundary?(point: Vector): Vector
}

/** One E-step, and the components' part of Q, which follows from it. */
export interface MixtureExpectation {
  logLikelihood: number
  /** The expected number of units in each component. */
  counts: Vector
  /** Σᵢ wᵢ Σₖ τᵢₖ log fₖ(xᵢ), up to a constant. */
  q(point: Vector): number
  gradient(point: Vector): number[]
  /** The components' coordinates that maximise `q` plus any log prior. */
  mStep(): number[]
}

export interface ComponentStarts<Data> {
  /** A unit as a vector, for clustering. Each entry should have a spread of about 1 or less. */
  features(data: Data, unit: number): Vector
  /** Components centred on these feature vectors, with these variances of the features within each. */
  fromCentres(centres: Matrix, variances: Vector): number[]
  /** Whole points that need no random draw. */
  deterministic?(data: Data): (() => Vector)[]
}

export interface ComponentPrior {
  description: string
  logDensity(point: Vector): number
  gradient(point: Vector): number[]
}

export interface ComponentCollapse<Data> {
  hasCollapsed(data: Data, point: Vector, component: number): boolean
  /** Where the component lies, by column, in the data's units. */
  location?(point: Vector, component: number): [name: string, value: number][]
  /** Completes "Otherwise use …". */
  remedy: string
}
