import { transpose, zeros, type Matrix } from '../../../../numeric/matrix'
import { indices, sum, type Vector } from '../../../../numeric/vector'
import type { Chart } from '../../../../result/chart'
import type { ResultTable } from '../../../../result/result'
import { resultTable } from '../../../../result/tables'
import { typingAt, type HaplotypeLocus } from '../data/locus'

/** Allele frequencies this close are tied, and the first allele is taken as the commonest. */
const tieTolerance = 1e-7

interface DisequilibriumMeasures {
  /** The commonest allele of each locus, which D refers to. */
  commonest: [number, number]
  d: number
  dPrime: number
  rSquared: number
}

interface Entry {
  one: number
  other: number
  /** A text says why they are undefined. */
  measures: DisequilibriumMeasures | string
}

/**
 * From the table of two loci's joint frequencies. D′ is the mean of |D′| over pairs of alleles, weighted by their
 * frequencies (Hedrick 1987, Genetics 117), and r² is Cramér's V². With two alleles each, both are the usual measures.
 */
export function disequilibriumMeasures(joint: Matrix): DisequilibriumMeasures | undefined {
  const [rows, columns] = [joint, transpose(joint)].map((table) => table.map((line) => sum(line)))
  const fewest = Math.min(...[rows, columns].map((margin) => margin.filter((frequency) => frequency > 0).length))
  if (fewest < 2) return undefined
  let [dPrime, chiSquare] = [0, 0]
  rows.forEach((p, i) =>
    columns.forEach((q, j) => {
      const d = joint[i][j] - p * q
      const dMax = d > 0 ? Math.min(p * (1 - q), (1 - p) * q) : Math.min(p * q, (1 - p) * (1 - q))
      if (!(dMax > 0)) return
      dPrime += (p * q * Math.abs(d)) / dMax
      chiSquare += d ** 2 / (p * q)
    }),
  )
  const [i, j] = [rows, columns].map((margin) =>
    margin.findIndex((frequency) => frequency > Math.max(...margin) - tieTolerance),
  )
  return {
    commonest: [i, j],
    d: joint[i][j] - rows[i] * columns[j],
    dPrime: Math.min(1, dPrime),
    rSquared: Math.min(1, chiSquare / (fewest - 1)),
  }
}

function entriesOf(loci: HaplotypeLocus[], alleles: Uint16Array, frequencies: Vector): Entry[] {
  const measure = (one: number, other: number): Entry['measures'] => {
    if (
      !loci[one].typingOf.some(
        (_, genotype) => typingAt(loci[one], genotype).isTyped && typingAt(loci[other], genotype).isTyped,
      )
    )
      return 'never typed together'
    const joint = zeros(loci[one].alleles.length, loci[other].alleles.length)
    frequencies.forEach((frequency, haplotype) => {
      joint[alleles[haplotype * loci.length + one]][alleles[haplotype * loci.length + other]] += frequency
    })
    return disequilibriumMeasures(joint) ?? 'monomorphic'
  }
  return indices(loci.length).flatMap((one) =>
    indices(loci.length)
      .slice(one + 1)
      .map((other) => ({ one, other, measures: measure(one, other) })),
  )
}

function heatMap(loci: HaplotypeLocus[], entries: Entry[]): Chart {
  const cells = entries.flatMap(({ one, other, measures }) => {
    const values = typeof measures === 'string' ? [] : [measures.dPrime, measures.rSquared]
    return [
      [other, -one],
      [one, -other],
    ].map((place, side) => ({
      side,
      point: [...place, values[side] ?? 0],
      text: values[side]?.toFixed(2) ?? 'undefined',
    }))
  })
  const last = loci.length - 1
  return {
    id: 'disequilibrium',
    title: 'Linkage disequilibrium',
    caption: 'D′ above the diagonal and r² below it. Darker is stronger.',
    shape: loci.length > 6 ? 'wide' : undefined,
    x: { label: 'Locus', ticks: loci.map(({ name }, at) => ({ at, label: name })), min: -0.5, max: last + 0.5 },
    y: { label: 'Locus', ticks: loci.map(({ name }, at) => ({ at: -at, label: name })), min: -last - 0.5, max: 0.5 },
    series: ['D′', 'r²'].map((name, side) => {
      const own = cells.filter((cell) => cell.side === side)
      return {
        mark: 'cells',
        name,
        colour: 2 * side,
        points: own.map(({ point }) => point),
        texts: own.map(({ text }) => text),
      }
    }),
  }
}

export function disequilibrium(
  loci: HaplotypeLocus[],
  alleles: Uint16Array,
  frequencies: Vector,
): { table: ResultTable; chart: Chart } {
  const entries = entriesOf(loci, alleles, frequencies)
  const general = loci.some((locus) => locus.alleles.length > 2)
    ? ' With more than two alleles, D′ is the frequency-weighted mean of |D′| over pairs of alleles, and r² is Cramér’s V².'
    : ''
  const table = resultTable(
    {
      id: 'disequilibrium',
      title: 'Pairwise linkage disequilibrium',
      section: 'details',
      note: `From the fitted haplotype frequencies. D is for the commonest allele of each locus.${general}`,
    },
    [
      ['first', 'Locus', 'text'],
      ['second', 'With', 'text'],
      ['alleles', 'Alleles for D', 'text'],
      ['d', 'D', 'fixed'],
      ['dPrime', 'D′', 'fixed'],
      ['rSquared', 'r²', 'fixed'],
    ],
    entries.map(({ one, other, measures }) => {
      const names = [loci[one].name, loci[other].name]
      if (typeof measures === 'string') return [...names, `undefined: ${measures}`, null, null, null]
      const { commonest, d, dPrime, rSquared } = measures
      return [...names, `${loci[one].alleles[commonest[0]]}~${loci[other].alleles[commonest[1]]}`, d, dPrime, rSquared]
    }),
  )
  return { table, chart: heatMap(loci, entries) }
}
