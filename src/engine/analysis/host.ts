import { prepare } from '../contract/model'
import { runStart, type StartOutcome } from '../em/maximise'
import { replicate } from '../inference/bootstrap'
import type { Vector } from '../numeric/vector'
import type { Analysis, Progress } from '../result/result'
import type { Table } from '../table/table'
import { parseAnalysis } from './parse'
import { planFit } from './plan'

/** Tasks `first`, `first + stride`, … below `count`, as data that can cross threads. Each depends on its index alone. */
interface Tasks {
  analysis: Analysis
  table: Table
  count: number
  first: number
  stride: number
}

export type Job = Tasks & ({ kind: 'starts' } | { kind: 'bootstrap'; maximum: Vector })
export type Product<Work extends Job = Job> = Work extends { kind: 'starts' } ? StartOutcome : Vector | undefined

/** Runs all of a job's tasks and gives their products in index order. `onDone` hears of each as it ends. */
export type Runner = <Work extends Job>(job: Work, onDone: (product: Product<Work>) => void) => Promise<Product<Work>[]>

/** What the caller lends the engine, which has no threads or output of its own. */
export interface Host {
  onProgress?(progress: Progress): void
  /** Runs a job on other threads. */
  share?: Runner
  /** Adds the tables with a row per observation. */
  rowTables?: boolean
}

export const runHere: Runner = async (job, onDone) => {
  const { model, settings } = parseAnalysis(job.analysis)
  const problem = prepare(model, settings, job.table)
  const plan = planFit(problem, settings)
  const task = (work: Job, index: number): Product =>
    work.kind === 'starts'
      ? runStart(problem.likelihood, plan, index)
      : replicate(problem, work.maximum, plan.seed, index)
  const products: Product<typeof job>[] = []
  for (let index = job.first; index < job.count; index += job.stride) {
    products.push(task(job, index) as Product<typeof job>)
    onDone(products[products.length - 1])
  }
  return products
}
