import { proportion } from '../../../../inference/estimand'
import { sum, type Vector } from '../../../../numeric/vector'
import { Refusal } from '../../../../result/refusal'
import { quoted, rounded } from '../../../../result/words'
import { parseNumber } from '../../../../table/columns'
import { nameReader } from '../../counts/tally'
import { cellProbabilities, type HiddenCell } from '../../multinomial/cells'
import { monomialCell, thetaProbabilities, type ThetaMultinomial } from './multinomial'

/** One hidden cell, of probability c · θ^a · (1 - θ)^b. Those that share a class are seen only together. */
export interface CellSetting {
  class: string
  c: number | string
  a: number
  b: number
}

/** Sums and differences of cell probabilities are taken as exact to within this. */
const roundingTolerance = 1e-12
/** The probabilities are polynomials in θ, so an identity is tested at a few arbitrary values. */
const probes = [0.3, 0.07, 0.59, 0.94, 0.41]

function refuse(message: string): never {
  throw new Refusal('bad-cells', message, 'cells')
}

function coefficientOf({ c }: CellSetting, row: number): number {
  const [numerator, denominator = 1, ...rest] = String(c)
    .split('/')
    .map((part) => parseNumber(part.trim().replace(',', '.')))
  if (rest.length > 0 || !(numerator / denominator > 0 && numerator / denominator < Infinity))
    refuse(`In cell ${row + 1}, c is ${quoted(String(c))}. Give a positive number or a fraction, such as 1/4.`)
  return numerator / denominator
}

export function multinomialOf(settings: CellSetting[]): ThetaMultinomial {
  const classes = new Map<string, HiddenCell[]>()
  settings.forEach((cell, row) => {
    const name = cell.class.trim()
    if (name === '') refuse(`Cell ${row + 1} has no class. Name the class in which it is seen.`)
    classes.set(name, [...(classes.get(name) ?? []), monomialCell(coefficientOf(cell, row), cell.a, cell.b)])
  })
  const cells = [...classes].map(([name, hidden]) => ({ name, hidden }))
  const probabilitiesAt = (theta: number): Vector => cellProbabilities(cells, thetaProbabilities(theta))
  for (const theta of probes) {
    const total = sum(probabilitiesAt(theta))
    if (Math.abs(total - 1) > roundingTolerance)
      refuse(
        `At θ = ${theta} the probabilities add up to ${rounded(total, 13)}. They must add up to 1 at every θ: check the cells, and write thirds as 1/3.`,
      )
  }
  const isSameAt = (other: (theta: number) => number): boolean =>
    probes.every((theta) =>
      probabilitiesAt(theta).every(
        (probability, at) => Math.abs(probability - probabilitiesAt(other(theta))[at]) < roundingTolerance,
      ),
    )
  if (isSameAt(() => 0.5))
    refuse('No class’s probability depends on θ, so no data can determine it. Tell more cells apart.')
  if (isSameAt((theta) => 1 - theta))
    refuse(
      'Every class has the same probability at θ as at 1 − θ, so no data can choose between them. Tell more cells apart.',
    )
  return {
    classes: { cells, kind: 'a class of these cells', read: nameReader([...classes.keys()]) },
    range: proportion,
    start: 1 / 2,
  }
}
