import { z } from 'zod'
import type { Matrix } from '../../numeric/matrix'
import { number, onlyWhen, optional, type Draft, type Option } from '../../options/option'
import { Refusal } from '../../result/refusal'
import { counted, listed, quoted, rounded } from '../../result/words'
import { covarianceGradient, type Gaussian } from './gaussian'
import { inverseWishart, type InverseWishart } from './inverse-wishart'
import { matrixOf } from './matrices'

/** With a diagonal scale matrix, in standardised units, and blocks of one order. */
export interface CovariancePrior extends InverseWishart {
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
  const scatter = matrixOf(names.length, (i, j) => (i === j ? (given[i] ?? given[0]) / scales[i] ** 2 : 0))
  const roots = scatter.map((row) => row.map(Math.sqrt))
  return {
    ...inverseWishart(
      df,
      names.map(() => order),
      roots,
      scatter,
    ),
    description: `an inverse-Wishart prior on ${subject} (${df} df, scale ${listed(given.map((value) => rounded(value, 4)))})`,
  }
}

/** The derivative of the log density in each entry of Σ itself. By conjugacy, it is that of a normal sample. */
export function priorCovarianceGradient({ counts, scatter }: CovariancePrior, { precision }: Gaussian): Matrix {
  return covarianceGradient(counts[0], scatter, precision)
}
