/**
 * What the test of each term says, as rows L in L β = 0. Both types are defined by the factors' levels and not by the
 * columns that code them, so that no test depends on a reference level.
 */
import type { DesignTerm } from '../formula/design'
import { partsOf, type Variable } from '../formula/variable'
import { apply, identity, multiply, type Matrix } from '../numeric/matrix'
import { linearDependencies, orthogonalise, weightedMeanProduct } from '../numeric/orthogonal'
import { combinations, indices, scaled, sum, type Vector } from '../numeric/vector'
import { parseNumber } from '../table/columns'
import { naturalOrder } from '../table/table'
import { factorsAmong, levelCount, type GridCell } from './nesting'
import type { ReferenceGrid } from './reference-grid'

export type TestType = 'III' | 'II'

export interface Hypothesis {
  term: DesignTerm
  /** Independent rows over the kept columns. None when the data cannot test the term. */
  rows: Matrix
  /** Nothing stands for the overall mean, so the test is that the term's means are all zero. */
  againstZero: boolean
}

/** A smaller weight in a hypothesis is rounding error. */
const negligibleWeight = 1e-10

export function hypothesesOf(grid: ReferenceGrid, type: TestType): Hypothesis[] {
  const hypothesisOf = type === 'III' ? (term: DesignTerm) => typeThree(grid, term) : typeTwo(grid)
  return grid.design.terms.filter(({ variables }) => variables.length > 0).map(hypothesisOf)
}

/**
 * A factor's levels in sorted order, whichever is the reference. Satterthwaite's pooled df depends a little on the
 * basis of a hypothesis, and contrasts with the first of these are the basis that lmerTest uses by default.
 */
export function sortedLevels({ levels = [] }: Variable): number[] {
  const numbers = levels.map(parseNumber)
  const byNumber = !numbers.some(Number.isNaN)
  return indices(levels.length).sort(
    (one, other) => (byNumber ? numbers[one] - numbers[other] : 0) || naturalOrder(levels[one], levels[other]),
  )
}

function covariatesIn({ variables }: DesignTerm): Variable[] {
  return variables.filter(({ levels }) => !levels)
}

function isSubset(some: Variable[], all: Variable[]): boolean {
  return some.every((variable) => all.includes(variable))
}

function shareCovariates(one: DesignTerm, other: DesignTerm): boolean {
  const [first, second] = [one, other].map(covariatesIn)
  return first.length === second.length && isSubset(first, second)
}

/** A term contains another when it has the same covariates and further factors, counting those that it is nested in. */
function contains({ nesting }: ReferenceGrid, higher: DesignTerm, lower: DesignTerm): boolean {
  const [outer, inner] = [higher, lower].map(({ variables }) => nesting.closure(factorsAmong(variables)))
  return shareCovariates(higher, lower) && outer.length > inner.length && isSubset(inner, outer)
}

function isContained(grid: ReferenceGrid, term: DesignTerm): boolean {
  return grid.design.terms.some((other) => contains(grid, other, term))
}

/** A term that adds nothing to the earlier ones, as a copy of a column does, is no part of the model. */
function isRedundant({ columnsOf, kept }: ReferenceGrid, term: DesignTerm): boolean {
  return !columnsOf.get(term)?.some((column) => kept.includes(column))
}

/** The sets of factors whose effects belong to other terms. */
function marginsOf(grid: ReferenceGrid, term: DesignTerm): Variable[][] {
  const { nesting, design } = grid
  const own = factorsAmong(term.variables)
  const all = nesting.closure(own)
  const position = design.terms.indexOf(term)
  const lower = design.terms.filter(
    (other, at) =>
      contains(grid, term, other) || (at < position && shareCovariates(term, other) && !contains(grid, other, term)),
  )
  const contrasted = term.variables.filter((_, i) => term.contrasted[i])
  const margins = [
    ...contrasted.map((factor) => nesting.closure(own.filter((other) => other !== factor))),
    ...lower.map(({ variables }) => nesting.closure(factorsAmong(variables)).filter((factor) => all.includes(factor))),
  ].sort((first, second) => second.length - first.length)
  return margins.filter((margin, i) => !margins.slice(0, i).some((wider) => isSubset(margin, wider)))
}

/** The contrasts among cells that vanish on every function of a margin. */
function contrastsAmong(cells: GridCell[], margins: Variable[][]): Matrix {
  if (margins.length === 0) return identity(cells.length)
  const places = new Map<string, number>()
  const placeOf = (key: string): number => places.get(key) ?? places.set(key, places.size).size - 1
  const memberships = cells.map((cell) =>
    margins.map((margin, i) => placeOf([i, ...margin.map((factor) => cell.get(factor))].join())),
  )
  return linearDependencies(
    memberships.map((own) => Float64Array.from(indices(places.size), (place) => Number(own.includes(place)))),
  )
}

function withoutRounding(rows: Matrix): Matrix {
  return rows.map((row) => row.map((weight) => (Math.abs(weight) < negligibleWeight ? 0 : weight)))
}

/**
 * Type III: the term's marginal means, or slopes, differ by no more than its margins explain. Other covariates are at
 * zero. With empty cells, a term that no other contains is tested on the contrasts that remain.
 */
function typeThree(grid: ReferenceGrid, term: DesignTerm): Hypothesis {
  const { nesting, design, kept, columnsOf } = grid
  const factors = nesting.closure(factorsAmong(term.variables))
  const ranks = factors.map((factor) => {
    const sorted = sortedLevels(factor)
    return indices(levelCount(factor)).map((level) => sorted.indexOf(level))
  })
  const cells = nesting
    .cells(factors)
    .map(({ cell }) => ({ cell, place: factors.map((factor, i) => ranks[i][cell.get(factor) ?? 0]) }))
    .sort(
      (one, other) =>
        sum(one.place.map(Math.sign)) - sum(other.place.map(Math.sign)) ||
        (one.place.map((rank, i) => rank - other.place[i]).find(Boolean) ?? 0),
    )
    .map(({ cell }) => cell)
  const margins = marginsOf(grid, term)
  const contrasts = contrastsAmong(cells, margins)

  const covariates = covariatesIn(term)
  const absent = design.terms.filter(
    (other) => other !== term && isRedundant(grid, other) && !contains(grid, other, term),
  )
  const alike = new Set(design.terms.filter((other) => shareCovariates(term, other) && !absent.includes(other)))
  const all = combinations(covariates.map((covariate) => partsOf(covariate, false))).flatMap((chosen) => {
    const means = cells.map((cell) =>
      grid.weightsAt(cell, ({ term: other, parts }) =>
        Number(alike.has(other) && covariates.every((one, i) => parts[other.variables.indexOf(one)] === chosen[i])),
      ),
    )
    return withoutRounding(multiply(contrasts, means))
  })

  const ignored = absent.flatMap((other) => columnsOf.get(other) ?? [])
  const dependence = all.map((row) => grid.dependenceOnDropped(row, ignored))
  const isWhole = dependence.every((row) => row.every((value) => value === 0))
  const estimable = isWhole
    ? all
    : isContained(grid, term)
      ? []
      : withoutRounding(multiply(linearDependencies(dependence), all))
  const rows = estimable.map((row) => Float64Array.from(kept, (column) => row[column]))
  const againstZero = margins.length === 0 && covariates.length === 0
  return { term, rows: orthogonalise(rows).kept.map((index) => rows[index]), againstZero }
}

/** Type II: what the term's columns add, by least squares, to those of all the terms that do not contain it. */
function typeTwo(grid: ReferenceGrid): (term: DesignTerm) => Hypothesis {
  const { design, kept, frequencies } = grid
  const basis = frequencies ? orthogonalise(design.columns, frequencies) : grid.orthonormalBasis()
  const coordinatesOf = (column: Vector): Vector =>
    Float64Array.from(basis.columns, (direction) => weightedMeanProduct(column, direction, frequencies))
  const ownColumns = kept.map((column) => coordinatesOf(design.columns[column]))
  // An indicator for every cell spans the same under any coding. Those at a contrasted factor's first level come last.
  const indicators = new Map(
    design.terms.map((term) => {
      const lists = term.variables.map((one) => (one.levels ? sortedLevels(one) : partsOf(one, false)))
      const isFirst = (parts: number[]): number =>
        Number(parts.some((part, i) => term.contrasted[i] && part === lists[i][0]))
      const cells = combinations(lists).sort((one, other) => isFirst(one) - isFirst(other))
      return [term, cells.map((parts) => coordinatesOf(design.productOf(term.variables, parts)))]
    }),
  )
  return (term) => {
    const others = design.terms.filter(
      (other) =>
        other !== term && !contains(grid, other, term) && (!isRedundant(grid, other) || contains(grid, term, other)),
    )
    const before = others.flatMap((other) => indicators.get(other) ?? [])
    const orthogonal = orthogonalise([...before, ...(indicators.get(term) ?? [])])
    // Each row has 1 for its own column, as in the forward Doolittle transformation.
    const rows = orthogonal.kept.flatMap((index, j) =>
      index < before.length
        ? []
        : [scaled(apply(ownColumns, orthogonal.columns[j]), orthogonal.toOriginal[j][j] / kept.length)],
    )
    // Where nothing contains the term, the two types are one test, and share a basis so that their df agree.
    const marginal = isContained(grid, term) ? undefined : typeThree(grid, term)
    if (marginal?.rows.length === rows.length) return marginal
    const againstZero = covariatesIn(term).length === 0 && !others.some((other) => shareCovariates(term, other))
    return { term, rows, againstZero }
  }
}
