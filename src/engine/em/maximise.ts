import { Random, streams } from '../numeric/random'
import { sum, type Vector } from '../numeric/vector'
import type { Likelihood } from './likelihood'
import { runFrom, type Run, type RunOptions } from './run'
import type { FitSettings, Method } from './settings'

/** Two runs are at one maximum when their objectives differ by less than the greatest of these. */
const sameMaximum = { absolute: 1e-5, tolerances: 10, relative: 1e-11 }

/** The record of a whole fit. Convergence describes `best`, the run that is reported. */
export interface Estimation {
  best: Run
  runs: Run[]
  evaluations: number
}

/** The run from one start, and the evaluations spent in choosing where it began. */
export interface StartOutcome {
  run: Run
  screening: number
}

export function maximise(likelihood: Likelihood, settings: FitSettings): Estimation {
  const outcomes: StartOutcome[] = []
  for (let starts; outcomes.length < (starts = startsNeeded(likelihood, settings, outcomes));)
    while (outcomes.length < starts) outcomes.push(runStart(likelihood, settings, outcomes.length))
  return estimationFrom(outcomes)
}

/** It depends on the seed and the index alone, so starts can be shared among threads. */
export function runStart(
  likelihood: Likelihood,
  settings: FitSettings,
  index: number,
  onIterate?: RunOptions['onIterate'],
): StartOutcome {
  const random = new Random(settings.seed, streams.start(index))
  const draw = (): Vector =>
    likelihood.maxima?.restarts?.draw(random, index) ?? likelihood.start.map((value) => value + 0.5 * random.normal())
  const given = likelihood.maxima?.restarts?.deterministic?.[index - 1]
  const { start, evaluations } =
    index === 0 && settings.start
      ? { start: settings.start, evaluations: 0 }
      : bestOfShortRuns(
          likelihood,
          index === 0 ? likelihood.start : (given ?? draw)(),
          given ? undefined : draw,
          random,
        )
  return { run: runFrom(likelihood, start, settings, { random, onIterate }), screening: evaluations }
}

export function estimationFrom(outcomes: StartOutcome[]): Estimation {
  const evaluations = sum(outcomes.map(({ run, screening }) => screening + run.evaluations))
  const hasProper = outcomes.some(({ run }) => run.outcome === 'converged' && !run.spurious)
  const runs = outcomes.map(({ run }): Run => (hasProper && run.spurious ? { ...run, outcome: 'degenerate' } : run))
  return { best: runs.reduce(better), runs, evaluations }
}

/** Carries the best run on, judged by the information: for when that shows a saddle point or more to gain. */
export function resume(likelihood: Likelihood, settings: FitSettings, estimation: Estimation): Estimation {
  const { best, runs, evaluations } = estimation
  const more = runFrom(likelihood, best.last.point, settings, { random: new Random(settings.seed), thorough: true })
  const later = more.trace.slice(1).map((iterate) => ({ ...iterate, passes: iterate.passes + best.passes }))
  const joined = {
    ...more,
    trace: [...best.trace, ...later],
    evaluations: best.evaluations + more.evaluations,
    passes: best.passes + more.passes,
  }
  return {
    best: joined,
    runs: runs.map((run) => (run === best ? joined : run)),
    evaluations: evaluations + more.evaluations,
  }
}

/**
 * After n starts find w maxima, about w(n - 1) / (n - w - 2) are expected to exist. Under w + ½ will do
 * (Boender and Rinnooy Kan 1987).
 */
export function startsNeeded(
  { steps, maxima }: Likelihood,
  { starts, start }: FitSettings,
  made: StartOutcome[],
): number {
  const restarts = maxima?.restarts
  if (steps?.closedForm) return 1
  if (starts || start || !restarts) return starts ?? 1
  const found = distinctMaxima(made.map(({ run }) => run)).length
  return Math.max(restarts.count, Math.min(2 * found ** 2 + 3 * found + 3, restarts.most ?? 0))
}

/** Tries `first` against fresh draws, where the model asks for short runs (Biernacki, Celeux and Govaert 2003). */
function bestOfShortRuns(
  likelihood: Likelihood,
  first: Vector,
  draw: (() => Vector) | undefined,
  random: Random,
): { start: Vector; evaluations: number } {
  const shortRuns = likelihood.maxima?.restarts?.shortRuns
  if (!shortRuns) return { start: first, evaluations: 0 }
  const { count, steps, pilot } = shortRuns
  const source = pilot ?? likelihood
  const screened = { ...source, derivatives: source.derivatives && { ...source.derivatives, costlyInformation: true } }
  const run = (start: Vector, method: Method, maxIterations: number): Run =>
    runFrom(screened, start, { method, seed: 0, maxIterations, tolerance: pilot && 1 }, { random })
  const runs = [run(first, 'em', steps)]
  while (draw && runs.length < count) runs.push(run(draw(), 'em', steps))
  let winner = runs.reduce(better)
  if (pilot && isUsable(winner)) runs.push((winner = run(winner.last.point, 'auto', 100)))
  return { start: isUsable(winner) ? winner.last.point : first, evaluations: sum(runs.map((one) => one.evaluations)) }
}

function isUsable({ outcome }: Run): boolean {
  return outcome !== 'degenerate' && outcome !== 'impossible-start'
}

function isSameMaximum(first: Run, second: Run): boolean {
  const within = Math.max(
    sameMaximum.absolute,
    sameMaximum.tolerances * first.tolerance,
    sameMaximum.relative * Math.abs(first.last.value),
  )
  return Math.abs(first.last.value - second.last.value) <= within
}

/** Ties go to the earlier start, so that the reported trace is the one from the default or the user's values. */
function better(held: Run, other: Run): Run {
  if (isUsable(held) !== isUsable(other)) return isUsable(held) ? held : other
  if (isSameMaximum(held, other)) return held.outcome !== 'converged' && other.outcome === 'converged' ? other : held
  return other.last.value > held.last.value ? other : held
}

/** The converged runs, grouped by the maximum that they reached, highest first. */
export function distinctMaxima(runs: Run[]): Run[][] {
  const maxima: Run[][] = []
  const converged = runs.filter((run) => run.outcome === 'converged')
  for (const run of converged.sort((first, second) => second.last.value - first.last.value)) {
    const known = maxima.find((members) => isSameMaximum(members[0], run))
    if (known) known.push(run)
    else maxima.push([run])
  }
  return maxima
}
