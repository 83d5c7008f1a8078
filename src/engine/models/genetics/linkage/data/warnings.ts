import type { Warning } from '../../../../result/refusal'
import { quoted, rounded } from '../../../../result/words'
import type { Locus } from '../../calls/locus/call'
import { designs, type DesignName } from '../designs/crosses'

const oppositePhases: DesignName[][] = [
  ['f2-coupling', 'f2-repulsion'],
  ['f2-codominant', 'f2-codominant-repulsion'],
  ['backcross', 'backcross-repulsion'],
]

/** The LOD in favour of the other phase above which it is suggested. */
const wrongPhaseLod = 1

/** Calls do not say which alleles came from one parent, so the stated phase is compared with the other. */
export function phaseWarnings(name: DesignName, logLikelihoodUnder: (name: DesignName) => number): Warning[] {
  const other = oppositePhases.find((pair) => pair.includes(name))?.find((one) => one !== name) ?? name
  const lod = (logLikelihoodUnder(other) - logLikelihoodUnder(name)) / Math.LN10
  if (!(lod > wrongPhaseLod)) return []
  const message = `As the calls were read, the other phase fits better, by a LOD of ${rounded(lod)}. Unless you know the parents’ alleles to be as the table of calls shows, choose the design ${quoted(designs[other].label)}.`
  return [{ code: 'wrong-phase', message }]
}

export function inbredWarnings(name: DesignName, loci: Locus[]): Warning[] {
  const isInbred = ({ calls }: Locus): boolean =>
    calls.every(({ genotypes }) => genotypes.every(([one, other]) => one === other))
  if (!loci.every(isInbred)) return []
  const reading = name.startsWith('backcross')
    ? 'That is right for a backcross or doubled haploids. In recombinant inbred lines, which have had many meioses, it overstates r.'
    : 'Half of an F2 is heterozygous, so check the design and the coding.'
  return [
    {
      code: 'no-heterozygotes',
      message: `Neither marker shows a heterozygote, and the calls were fitted as ${quoted(designs[name].label)}. ${reading}`,
    },
  ]
}
