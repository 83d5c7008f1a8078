import {
  addScaled,
  forwardSolve,
  isFiniteMatrix,
  mirrorLower,
  multiply,
  scaleMatrix,
  symmetricEigen,
  zeros,
  type Matrix,
} from '../../../../numeric/matrix'
import { dot, indices, sum, type Vector } from '../../../../numeric/vector'
import { blockOf, mixVector } from './solver/blocks'
import { fourthMomentsOf, hasWholeInverse, type Layout, type Part } from './solver/layout'
import { tracesOf } from './traces'
import type { Solver } from './solver/solver'
import { eliminate, times } from '../../sparse/tree'

/**
 * The mean of the observed and expected information (Gilmour, Thompson and Cullis 1995), in which the traces cancel.
 * What is left is w'P w / 2σ² for the working responses w = (∂V) V⁻¹r, so it needs no further factorisation.
 */
export function averageInformation(solver: Solver, point: Vector): Matrix {
  const products = scaleMatrix(workingProducts(solver, point), 1 / (2 * solver.solve(point).sigma ** 2))
  return informationFrom(solver, point, products, fallingPart(solver.slope(point)))

  /** G without the directions in which the likelihood rises with Δ, so that the information stays positive. */
  function fallingPart(slope: Matrix): Matrix {
    if (!isFiniteMatrix(slope)) return slope
    const { values, vectors } = symmetricEigen(solver.coordinates.withinBlocks(slope))
    return slope.map((row, i) =>
      row.map((_, j) => sum(vectors.map((vector, k) => Math.min(values[k], 0) * vector[i] * vector[j]))),
    )
  }
}

/** Whether `observedInformation` serves. Otherwise the score is differenced. */
export function hasClosedInformation(layout: Layout): boolean {
  return hasWholeInverse(layout) || fourthMomentsOf(layout) > 0
}

/** Twice the average information, less the expected. */
export function observedInformation(solver: Solver, point: Vector): Matrix {
  const products = scaleMatrix(workingProducts(solver, point), solver.solve(point).sigma ** -2)
  const traces = tracesOf(solver.scored(point), changesAt(solver, point))
  return informationFrom(solver, point, addScaled(products, traces, -1 / 2), solver.slope(point))
}

/** `linear` is what the information in Λ would be if Δ were linear in it. */
function informationFrom(solver: Solver, point: Vector, linear: Matrix, slope: Matrix): Matrix {
  const { relative, sigma, misfit } = solver.solve(point)
  const { entries } = solver.coordinates
  const scaledPulls = multiply(solver.moments(point).pulls, relative)
  const information = zeros(point.length)
  entries.forEach(([row, column], e) => {
    entries.slice(0, e + 1).forEach(([otherRow, otherColumn], f) => {
      // Δ is quadratic in Λ, which gives all the curvature that there is on the boundary.
      information[e][f] = linear[e][f] - (column === otherColumn ? 2 * slope[row][otherRow] : 0)
    })
    information[entries.length][e] = (2 * scaledPulls[row][column]) / sigma ** 2
  })
  information[entries.length][entries.length] = 2 * misfit
  return mirrorLower(information)
}

/** The derivative of Δ in each entry of Λ. */
function changesAt(solver: Solver, point: Vector): Matrix[] {
  const { relative } = solver.solve(point)
  return solver.coordinates.entries.map(([row, column]) =>
    relative.map((own, i) => own.map((_, j) => (i === row ? relative[j][column] : 0) + (j === row ? own[column] : 0))),
  )
}

/** The lower triangle of w'P w, with a working response for each entry of Λ. */
function workingProducts(solver: Solver, point: Vector): Matrix {
  const { reduced, coordinates } = solver
  const { lead, others, tree } = reduced
  const { entries } = coordinates
  const { precision } = solver.solve(point)
  const equations = solver.scored(point)
  const entriesOf = ({ first, size }: Part): number[] =>
    indices(entries.length).filter((e) => entries[e][0] >= first && entries[e][0] < first + size)
  const changes = changesAt(solver, point)
  const changeOf = (e: number, part: Part): Matrix => blockOf(changes[e], part)

  // First under the lead's V alone. Each image is T'V⁻¹w.
  const products = zeros(entries.length)
  const images = zeros(entries.length, tree.parents.length)
  const leading = entriesOf(lead)
  const own = equations.sweep.working(
    leading.map((e) => changeOf(e, lead)),
    leading.map((e) => images[e]),
  )
  leading.forEach((e, i) => leading.forEach((f, j) => (products[e][f] = own[i][j])))
  const weighted = others.flatMap((part) =>
    entriesOf(part).map((e) => {
      const [change, { pulls }, { size, lanes }] = [changeOf(e, part), equations.sweep.levelsOf(part), part]
      const weights = new Float64Array(tree.parents.length)
      part.rows.forEach((row, level) => {
        for (let a = 0; a < size; a++)
          for (let b = 0; b < size; b++) weights[row + a] += change[a][b] * pulls[b * lanes + level]
      })
      images[e] = times(tree, equations.products, weights)
      return { e, weights }
    }),
  )
  for (const { e, weights } of weighted)
    images.forEach((image, f) => (products[e][f] = products[f][e] = dot(weights, image)))

  // Then less what the other factors and the fixed effects explain.
  const explained = images.map((image) => {
    eliminate(tree, equations.factor, mixVector(reduced, image, equations.matrices('forward')))
    for (let row = tree.top; row < image.length; row++)
      image[row] /= Math.sqrt(1 + equations.factor[tree.starts[row] + tree.depths[row]])
    image[tree.top - 1] = 0
    return forwardSolve(precision, image)
  })
  return products.map((row, e) => row.map((value, f) => value - dot(explained[e], explained[f])))
}
