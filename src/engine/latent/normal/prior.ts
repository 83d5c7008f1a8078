import { z } from 'zod'
import { innerProduct, type Matrix } from '../../numeric/matrix'
import { number, onlyWhen, optional, type Draft, type Option } from '../../options/option'
import { Refusal } from '../../result/refusal'
import { counted, listed, quoted, rounded } from '../../result/words'
import type { Gaussian } from './gaussian'
import { matrixOf } from './matrices'

/** The inverse-Wishart density |Σ|^(−count / 2) exp(−tr(scatter Σ⁻¹) / 2): as if `count` more rows had that scatter. */
export interface CovariancePrior {
  count: number
  /** Diagonal, in standardised units. */
  scatter: Matrix
  description: string
}

export interface WishartSettings {
  'prior.inverseWishart.df': number | undefined
  'prior.inverseWishart.scale': number | number[] | undefined
}

export function wishartOptions(
  help: string,
  applies?: { condition: string; test(settings: Draft): boolean },
): { [Key in keyof WishartSettings]: Option<WishartSettings[Key]> } {
  const section = 'prior'
  const positive = z.number().positive()
  const df = number({ label: 'Inverse-Wishart df', help, section }, positive.max(1e9), 'a positive number', 'No prior')
  return {
    'prior.inverseWishart.df': { ...optional(df), applies },
    'prior.inverseWishart.scale': onlyWhen(
      'when “prior.inverseWishart.df” is given',
      (settings) => settings['prior.inverseWishart.df'] !== undefined,
      optional<number | number[]>({
        label: 'Inverse-Wishart scale',
        help: 'The diagonal of the scale matrix, in squared units. Left blank, it follows each column’s variance.',
        section,
        schema: z.union([positive, z.array(positive).min(1).max(100)]),
        expects: 'a positive number, or a list with one for each column',
        control: () => ({ kind: 'numbers' }),
      }),
    ),
  }
}

interface PriorTarget {
  /** Completes "a prior on …". */
  subject: string
  /** The order of each matrix that the prior is on. */
  order: number
  names: string[]
  scales: number[]
  /** The scale matrix's diagonal when none is given, in standardised units. */
  defaultScale: number[]
}

export function covariancePrior(settings: WishartSettings, target: PriorTarget): CovariancePrior | undefined {
  const { 'prior.inverseWishart.df': df, 'prior.inverseWishart.scale': scale } = settings
  const { subject, order, names, scales, defaultScale } = target
  if (df === undefined) return undefined
  if (df <= order - 1) {
    const fault = `A prior on the covariance of ${order} columns needs more than ${counted(order - 1, 'degree')} of freedom, not ${df}.`
    throw new Refusal('bad-option', `${fault} ${order + 2} gives a weak prior.`, 'prior.inverseWishart.df')
  }
  const given = scale === undefined ? defaultScale.map((value, at) => value * scales[at] ** 2) : [scale].flat()
  if (given.length !== 1 && given.length !== names.length) {
    const message = `The prior’s scale has ${given.length} numbers. Give one, or one for each of ${listed(names.map(quoted))}.`
    throw new Refusal('bad-option', message, 'prior.inverseWishart.scale')
  }
  return {
    count: df + order + 1,
    scatter: matrixOf(names.length, (i, j) => (i === j ? (given[i] ?? given[0]) / scales[i] ** 2 : 0)),
    description: `an inverse-Wishart prior on ${subject} (${df} df, scale ${listed(given.map((value) => rounded(value, 4)))})`,
  }
}

export function logCovariancePrior(
  { count, scatter }: CovariancePrior,
  { logDeterminant, precision }: Gaussian,
): number {
  return -(count * logDeterminant + innerProduct(scatter, precision)) / 2
}
