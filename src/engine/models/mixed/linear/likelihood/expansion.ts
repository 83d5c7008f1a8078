import { cholesky, choleskySolve, multiply, scaleMatrix, type Matrix } from '../../../../numeric/matrix'
import { dot, type Vector } from '../../../../numeric/vector'
import { blockOf } from './solver/blocks'
import type { Solver } from './solver/solver'

/**
 * The extra M-step of parameter-expanded EM (Liu, Rubin and Wu 1998). With b = Λ u, Λ is a regression coefficient of
 * the residuals on Z u, and so can be estimated afresh. Gives the new Λ, and by how much e'e / σ² falls at least.
 * The factors are regressed apart, each going its share of the way, which cannot overshoot however they overlap.
 */
export function expanded(solver: Solver, point: Vector): { loadings: Matrix; fall: number } {
  const { relative, sigma } = solver.solve(point)
  const score = scaleMatrix(multiply(solver.slope(point), relative), 2)
  const { sweep } = solver.scored(point)
  const { parts } = solver.reduced
  const loadings = relative.map((row) => row.slice())
  let fall = 0
  for (const part of parts) {
    const { first, size } = part
    const entries = solver.coordinates.entries.filter(([row]) => row >= first && row < first + size)
    const local = entries.map(([row, column]) => [row - first, column - first])
    const normal = sweep.normalMatrix(part, blockOf(relative, part), sigma, local)
    const pull = Float64Array.from(entries, ([row, column]) => score[row][column])
    const step = choleskySolve(cholesky(scaleMatrix(normal, parts.length)), pull)
    if (!step.every(Number.isFinite)) continue
    entries.forEach(([row, column], e) => (loadings[row][column] += step[e]))
    fall += dot(step, pull)
  }
  return { loadings, fall }
}
