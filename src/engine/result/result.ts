import type { Chart } from './chart'
import type { Failure, Warning } from './refusal'

/** The analysis file's object. */
export type Analysis = Record<string, unknown>

export type Cell = string | number | boolean | null

/** Rows that were left out for one reason. */
export interface Dropped {
  reason: string
  rows: number
  /** The first few, as numbered in the file. */
  fileRows: number[]
}

export interface Estimate {
  name: string
  label: string
  estimate: number | null
  standardError: number | null
  lower: number | null
  upper: number | null
  df: number | null
  monteCarloError?: number | null
}

export interface Test {
  name: string
  statistic: number | null
  df: number | null
  df2: number | null
  p: number | null
}

/**
 * How a column is shown. An `estimate` takes its digits from the row's `error`; a `name` is for programs and exports.
 * `fixed` has four decimals, `precise` seven significant digits and `number` four.
 */
export type Format =
  'text' | 'name' | 'integer' | 'number' | 'precise' | 'fixed' | 'estimate' | 'error' | 'df' | 'p' | 'percent'

export interface ResultTable {
  id: string
  title: string
  columns: string[]
  labels: string[]
  formats: Format[]
  rows: Cell[][]
  note?: string
  /** Unmarked tables follow the verdict; `details` follow the plots; `rows` are for export only. */
  section?: 'details' | 'convergence' | 'rows'
}

export interface TraceEntry {
  iteration: number
  step: string
  logLikelihood: number
  /** With a prior, the log posterior that was maximised, up to a constant. */
  objective?: number
}

/** What must match for two likelihoods to be compared. */
export interface Comparability {
  /** A fingerprint of the rows used and of the outcome whose likelihood this is. */
  outcome: string
  /** Under REML, a fingerprint of the fixed effects. */
  restricted?: string
  /** The model's own family, then any of which it is a special case. Empty when no likelihood-ratio test is valid. */
  families: string[]
  /** Within a family, a model is nested in another when its terms are among the other's. */
  terms: string[]
  /** Terms whose absence is a point on the boundary, which makes the chi-square test conservative. */
  boundaryTerms?: string[]
  /** For a nonparametric fit, which has no AIC: how to compare it instead. */
  nonparametric?: string
}

/** One finding of the verdict. */
export interface Statement {
  tone: 'good' | 'note' | 'warning'
  text: string
}

export interface Level {
  level: string
  result?: Result
  error?: Failure
}

export interface Result {
  model: string
  title: string
  /** What was fitted, in a line. */
  subtitle: string
  converged: boolean
  logLikelihood: number | null
  observations: number
  /** The number of free parameters. */
  parameters: number
  aic: number | null
  bic: number | null
  estimates: Estimate[]
  tests: Test[]
  tables: ResultTable[]
  charts: Chart[]
  warnings: Warning[]
  /** The verdict's findings other than warnings. */
  statements: Statement[]
  dropped: Dropped[]
  trace: TraceEntry[]
  evaluations: number
  convergenceRate: number | null
  /** The convergence section's opening, in words. */
  convergenceSummary: string
  methods: string
  references: string[]
  /** The same fit in R, on a data frame called `data`, where R has one. */
  rCode?: string
  seconds: { read: number; fit: number; inference: number }
  /** Absent for a posterior mode or a fit by level. */
  comparability?: Comparability
  /** With `by`: each level's own result, or why it has none. */
  levels?: Level[]
  analysis: Analysis
  /** The columns that were read. */
  columns: string[]
  /** The text columns among them whose cells the model read as numbers or limits. */
  understood?: string[]
  data: { rows: number; fingerprint: string }
  seed: number
  version: string
}

export type Progress =
  | { stage: 'read' | 'bootstrap'; fraction: number }
  | { stage: 'fit'; iteration: number; logLikelihood: number; start: number; starts: number }
  | { stage: 'inference' }
