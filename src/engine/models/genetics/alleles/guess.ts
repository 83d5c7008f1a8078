import type { Draft } from '../../../options/option'
import type { Table } from '../../../table/table'
import { firstRows, lociIn } from '../calls/guess'
import { guessColumns, matchScoreOf } from '../counts/guess'
import { presetNames } from './systems/presets'
import { systemOf } from './systems/system'

/** The preset that reads most of some column; failing that, a marker if there are genotypes. */
export function guessAlleles(table: Table): Draft {
  const sample = firstRows(table)
  const matchScores = presetNames.map((name) => (name === 'recessive' ? 0.9 : 1) * matchScoreOf(sample, systemOf(name)))
  const system = presetNames[matchScores.indexOf(Math.max(...matchScores))]
  const columns = guessColumns(table, systemOf(system))
  const [locus] = Math.max(...matchScores) < 2 ? lociIn(sample) : []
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
