import type { Table } from '../../../../table/table'
import { readCounts } from '../../counts/read'
import type { Tally } from '../../counts/tally'
import { designs, type CrossDesign } from '../designs/crosses'
import { multinomialOf } from '../designs/general'
import type { ThetaMultinomial } from '../designs/multinomial'
import type { LinkageSettings } from '../options'
import { readMarkers } from './markers'

export interface LinkageData {
  /** Absent for the general multinomial. */
  design?: CrossDesign
  multinomial: ThetaMultinomial
  observed: Tally
}

export function readOffspring(settings: LinkageSettings, table: Table): LinkageData {
  const { design: name, phenotype: first = '', secondMarker } = settings
  if (name !== 'multinomial' && secondMarker !== undefined) {
    const { design, observed } = readMarkers(name, table, [first, secondMarker], settings)
    return { design, multinomial: design, observed }
  }
  const design: CrossDesign | undefined = name === 'multinomial' ? undefined : designs[name]
  const multinomial = design ?? multinomialOf(settings.cells ?? [])
  return { design, multinomial, observed: readCounts(settings, table, multinomial.classes) }
}
