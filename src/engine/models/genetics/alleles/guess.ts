import type { Draft } from '../../../options/option'
import type { Table } from '../../../table/table'
import { firstRows, lociIn } from '../calls/guess'
import { guessColumns, matchScoreOf } from '../counts/guess'
import { presetNames } from './systems/presets'
import { systemOf } from './systems/system'

/** The recessive trait also reads any column of yes and no, so it loses a tie. */
const recessiveDiscount = 0.9
/** A preset must match about two phenotypes, or the table is searched for genotypes. */
const leastMatchScore = 2

/** The preset that reads most of some column; failing that, a marker if there are genotypes. */
export function guessAlleles(table: Table): Draft {
  const sample = firstRows(table)
  const matchScores = presetNames.map(
    (name) => (name === 'recessive' ? recessiveDiscount : 1) * matchScoreOf(sample, systemOf(name)),
  )
  const system = presetNames[matchScores.indexOf(Math.max(...matchScores))]
  const columns = guessColumns(table, systemOf(system))
  const [locus] = Math.max(...matchScores) < leastMatchScore ? lociIn(sample) : []
  if (!locus) return { system, ...columns }
  const [first, secondAllele] = locus.columns
  const counted = columns.count && !locus.columns.includes(columns.count)
  return {
    system: 'codominant',
    phenotype: first,
    ...(secondAllele && { secondAllele }),
    ...(counted && { count: columns.count }),
  }
}
