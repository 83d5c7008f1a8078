import { zeros, type Matrix } from '../../../../numeric/matrix'
import { orthogonalise, projectOut, weightedMeanProduct, type Basis } from '../../../../numeric/orthogonal'
import { dot, indices, scaled, sum, type Vector } from '../../../../numeric/vector'
import { Refusal } from '../../../../result/refusal'
import { counted, quoted } from '../../../../result/words'
import { effectCount, type CovarianceBlock, type GroupingFactor } from '../../grouping/factor'
import { asGiven, fromProducts, joined, leading, stored, weightsOf, type ImplicitColumns } from './columns'
import type { LinearMixedData } from './read'

/** A residual SD below this share of the fitted values' size is rounding error. */
const exactFitTolerance = 1e-14
/** A column of Z lies in the span of X when X leaves less than this share of its sum of squares. */
const absorptionTolerance = 1e-10

/** The data free of their units and well conditioned, with the way back. */
export interface StandardisedData {
  fixed: Omit<Basis, 'columns'>
  /** The orthonormal columns of X, and then y: what a preliminary fit of those leaves, divided by `unit`. */
  joint: ImplicitColumns
  /** Each grouping's columns of Z, orthonormal within each block. */
  random: ImplicitColumns[]
  /** Block diagonal and upper triangular: random effects in the user's units = toEffects · those on `random`. */
  toEffects: Matrix
  /** The preliminary fit's coefficients on the columns of X. */
  preliminary: Vector
  unit: number
}

export function standardise({ target, responseName, fixed: design, groupings }: LinearMixedData): StandardisedData {
  const name = quoted(responseName)
  if (target.every((value) => value === target[0]))
    throw new Refusal(
      'constant-response',
      `${name}${design.offset ? ', less the offset,' : ''} is constant: it is ${target[0]} in every row used. Choose a response that varies.`,
    )
  const { fixed, joint, preliminary, unit } = leastSquares(design.columns, target)
  if (fixed.kept.length >= target.length)
    throw new Refusal(
      'too-few-rows',
      `${counted(target.length, 'row')} cannot support ${counted(design.columns.length, 'fixed effect')}. Drop some terms.`,
    )
  if (!(unit > exactFitTolerance * Math.hypot(...preliminary)))
    throw new Refusal(
      'exact-fit',
      `The fixed effects fit ${name} exactly, so no variation is left to model. Remove any predictor that was computed from it.`,
    )

  const toEffects = zeros(sum(groupings.map(effectCount)))
  let first = 0
  const blockColumns = ({ names, columns }: CovarianceBlock, grouping: GroupingFactor): ImplicitColumns => {
    const basis = basisOf(columns)
    const lost = names.find((_, index) => !basis.kept.includes(index))
    if (lost !== undefined)
      throw new Refusal(
        'aliased',
        `The random slope ${quoted(lost)} is constant, or a combination of the effects before it. Remove it from the random term.`,
      )
    const absorbed = names.find((_, index) => isAbsorbed(columns[index], grouping, leading(joint, fixed.kept.length)))
    if (absorbed !== undefined)
      throw new Refusal(
        'aliased',
        `The fixed effects already give each group of ${quoted(grouping.name)} its own ${quoted(absorbed)}, so nothing is left for a random one. Keep it as fixed or as random, not both.`,
      )
    basis.toOriginal.forEach((row, i) => toEffects[first + i].set(scaled(row, unit), first))
    first += names.length
    return basis.columns
  }
  const random = groupings.map((grouping) => joined(grouping.blocks.map((block) => blockColumns(block, grouping))))
  return { fixed, joint, random, toEffects, preliminary, unit }
}

function transformOf(columns: ImplicitColumns): StandardisedData['fixed'] {
  return { kept: indices(columns.sources.length), toOriginal: weightsOf(columns) }
}

function basisOf(sources: Vector[]): StandardisedData['fixed'] & { columns: ImplicitColumns } {
  const columns = fromProducts(sources)
  if (columns) return { ...transformOf(columns), columns }
  const basis = orthogonalise(sources)
  return { ...basis, columns: asGiven(basis.columns) }
}

/** Least squares: from cross-products where they are sound, and otherwise by Gram-Schmidt. */
function leastSquares(
  design: Vector[],
  target: Vector,
): Pick<StandardisedData, 'fixed' | 'joint' | 'preliminary' | 'unit'> {
  const joint = fromProducts([...design, target])
  if (joint) {
    const last = joint.root[design.length]
    return {
      fixed: transformOf(leading(joint, design.length)),
      joint,
      preliminary: last.slice(0, -1),
      unit: last[design.length],
    }
  }
  const { columns, ...fixed } = orthogonalise(design)
  const residual = target.slice()
  const preliminary = projectOut(residual, columns)
  const unit = Math.sqrt(weightedMeanProduct(residual, residual))
  for (let i = 0; i < residual.length; i++) residual[i] /= unit
  return { fixed, joint: asGiven([...columns, residual]), preliminary, unit }
}

/** The same design with another standardised response. */
export function withResponse(standardised: StandardisedData, response: Vector): StandardisedData {
  const { joint, fixed } = standardised
  return { ...standardised, joint: joined([leading(joint, fixed.kept.length), asGiven([response])]) }
}

/** Whether every group's piece of a column of Z lies in the span of the fixed effects, which takes one per group. */
function isAbsorbed(column: Vector, { codes, levels }: GroupingFactor, fixed: ImplicitColumns): boolean {
  if (fixed.sources.length < levels.length) return false
  const explained = stored(fixed).map((direction) => {
    const products = new Float64Array(levels.length)
    for (let i = 0; i < codes.length; i++) products[codes[i]] += column[i] * direction[i]
    return dot(products, products) / codes.length
  })
  return sum(explained) > (1 - absorptionTolerance) * dot(column, column)
}
