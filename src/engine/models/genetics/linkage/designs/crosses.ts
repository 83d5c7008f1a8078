import type { Range } from '../../../../inference/estimand'
import type { Vector } from '../../../../numeric/vector'
import { monomialCell, type ThetaMultinomial } from './multinomial'

/** A cross. Over its range of θ, the recombination fraction r runs from 0 to 1/2. */
export interface CrossDesign extends ThetaMultinomial {
  label: string
  /** For the methods paragraph: completes "… was estimated from". */
  description: string
  /** θ in terms of r, in symbols; absent where θ is r. */
  thetaFormula?: string
  /** Each marker's Mendelian ratio. */
  ratio: string
  thetaAt(recombination: number): number
  recombinationAt(probabilities: Vector): number
}

const kind = 'a class of this cross (capitals matter)'
const compact = (text: string): string => text.replace(/\s/g, '')

/** Two dominant markers in an F2. Splitting AB into cells of probability 1/2 and θ/4 makes the M-step a proportion. */
const dominant = {
  classes: {
    cells: [
      { name: 'AB', hidden: [monomialCell(1 / 2, 0, 0), monomialCell(1 / 4, 1, 0)] },
      { name: 'Ab', hidden: [monomialCell(1 / 4, 0, 1)] },
      { name: 'aB', hidden: [monomialCell(1 / 4, 0, 1)] },
      { name: 'ab', hidden: [monomialCell(1 / 4, 1, 0)] },
    ],
    kind,
    // Also the genotype notation: A_B_, A-bb, aabb.
    read: (text: string) => compact(text).replace(/([AB])[-_]|(a)a|(b)b/g, '$1$2$3'),
  },
  ratio: '3:1',
}
const dominantDescription =
  'with two dominant markers, whose four classes have probabilities (2 + θ)/4, (1 − θ)/4, (1 − θ)/4 and θ/4'

type Phase = 'coupling' | 'repulsion'
const gametes = ['AB', 'Ab', 'aB', 'ab']
const isRecombinant = (gamete: string, phase: Phase): number =>
  Number(['AB', 'ab'].includes(gamete) === (phase === 'repulsion'))

/** Where θ is r itself. */
const direct = {
  range: [0, 1 / 2] as Range,
  start: 1 / 4,
  thetaAt: (recombination: number) => recombination,
  recombinationAt: ([recombination]: Vector) => recombination,
}

/** Each class is made by pairs of gametes. Only in the double heterozygote can the pairs differ in their recombinants. */
function codominant(phase: Phase): CrossDesign {
  const cells = ['AA', 'Aa', 'aa'].flatMap((first) =>
    ['BB', 'Bb', 'bb'].map((second) => {
      const pairings = first === 'Aa' && second === 'Bb' ? [second, 'bB'] : [second]
      const ways = first === 'Aa' || second === 'Bb' ? 2 : 1
      const hidden = pairings.map((own) => {
        const recombinants = isRecombinant(first[0] + own[0], phase) + isRecombinant(first[1] + own[1], phase)
        return monomialCell(ways / 4, recombinants, 2 - recombinants)
      })
      return { name: first + second, hidden }
    }),
  )
  return {
    ...direct,
    label: `F2 in ${phase}, codominant markers`,
    description: `an F2 in ${phase} with two codominant markers, the phase of the double heterozygotes being the missing data`,
    ratio: '1:2:1',
    classes: { cells, kind, read: (text) => compact(text).replace('aA', 'Aa').replace('bB', 'Bb') },
  }
}

function backcross(phase: Phase): CrossDesign {
  const cells = gametes.map((name) => ({
    name,
    hidden: [monomialCell(1 / 2, isRecombinant(name, phase), 1 - isRecombinant(name, phase))],
  }))
  return {
    ...direct,
    label: `Backcross in ${phase}`,
    description: `a backcross in ${phase}, as the share of recombinant offspring`,
    ratio: '1:1',
    classes: { cells, kind, read: (text) => compact(text).replace(/^([Aa])[-_a]([Bb])[-_b]$/, '$1$2') },
  }
}

export const designs = {
  'f2-coupling': {
    ...dominant,
    label: 'F2 in coupling',
    description: `an F2 in coupling ${dominantDescription} with θ = (1 − r)²`,
    range: [1 / 4, 1],
    start: 1 / 2,
    thetaFormula: '(1 − r)²',
    thetaAt: (recombination) => (1 - recombination) ** 2,
    // 1 - √θ, without its cancellation near θ = 1.
    recombinationAt: ([value, complement]) => complement / (1 + Math.sqrt(value)),
  },
  'f2-repulsion': {
    ...dominant,
    label: 'F2 in repulsion',
    description: `an F2 in repulsion ${dominantDescription} with θ = r²`,
    range: [0, 1 / 4],
    start: 1 / 8,
    thetaFormula: 'r²',
    thetaAt: (recombination) => recombination ** 2,
    recombinationAt: ([value]) => Math.sqrt(value),
  },
  'f2-codominant': codominant('coupling'),
  'f2-codominant-repulsion': codominant('repulsion'),
  backcross: backcross('coupling'),
  'backcross-repulsion': backcross('repulsion'),
} satisfies Record<string, CrossDesign>

export type DesignName = keyof typeof designs

export const designNames = Object.keys(designs) as DesignName[]
