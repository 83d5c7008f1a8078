import { Refusal } from '../../../../result/refusal'
import { listed, quoted } from '../../../../result/words'
import { factorOf, findColumn } from '../../../../table/columns'
import { wholeOf, type Table } from '../../../../table/table'
import type { CodingName } from '../../calls/codings/codings'
import { isUsualFailure, matcherOf, mayBeFailure } from '../../calls/codings/failure-codes'
import type { CallSettings } from '../../calls/options'
import { readCalls } from '../../calls/read'
import type { DesignName } from '../designs/crosses'
import { dosagesOf, recessiveDosage } from './dosages'

export const dominantRemedy =
  'In the data, write the dominant form as 1 and the recessive form as 0. Also read are + and -, A_ and aa, D and B, and C and A.'

function isDominantUnder(coding: CodingName | undefined, table: Table, name: string, settings: CallSettings): boolean {
  try {
    const [locus] = readCalls(table, [{ name, columns: [name], coding }], settings, 'phenotype').loci
    return recessiveDosage(dosagesOf(table, locus)) !== undefined
  } catch (error) {
    if (error instanceof Refusal) return false
    throw error
  }
}

/** Two forms such as purple and red do not say which is dominant. */
function checkDominance(table: Table, name: string, settings: CallSettings): void {
  const isListed = matcherOf(settings.missing)
  const { levels } = factorOf(findColumn(wholeOf(table), name, 'phenotype'))
  const written = levels.filter((level) => !isUsualFailure(level) && !isListed(level))
  const forms = written.length > 2 ? written.filter((level) => !mayBeFailure(level)) : written
  if (forms.length !== 2 || isDominantUnder(settings.coding, table, name, settings)) return
  const fault = `The marker ${quoted(name)} has the forms ${listed(forms.map(quoted))}, which were not read as a dominant and a recessive one.`
  const hint =
    'About three quarters of an F2 show the dominant form. If the forms are about equally common, check whether the design is a backcross.'
  throw new Refusal('bad-value', `${fault} ${dominantRemedy} ${hint}`, 'phenotype')
}

/** The coding under which a column is a dominant marker. Without a design, 1 and 0 would be counts, and A and C bases. */
export function codingOf(
  design: DesignName,
  table: Table,
  name: string,
  settings: CallSettings,
): CodingName | undefined {
  const isBackcross = design.startsWith('backcross')
  const codings: CodingName[] = isBackcross ? ['dominant'] : ['dominant', 'cross']
  const found = settings.coding ? undefined : codings.find((coding) => isDominantUnder(coding, table, name, settings))
  if (!found && (settings.coding === 'dominant' || (!isBackcross && !design.includes('codominant'))))
    checkDominance(table, name, settings)
  return settings.coding ?? found
}
