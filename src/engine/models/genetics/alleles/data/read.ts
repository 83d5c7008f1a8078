import type { Table } from '../../../../table/table'
import { readCounts, readTyped } from '../../counts/read'
import type { Tally } from '../../counts/tally'
import type { AlleleSettings } from '../options'
import { isMarker } from '../systems/presets'
import { systemOf, type DominanceSystem } from '../systems/system'
import { readMarker } from './marker'
import { tallyBySex } from './x-linked'

export interface AlleleData {
  system: DominanceSystem
  observed: Tally
}

export function readPhenotypes(settings: AlleleSettings, table: Table): AlleleData {
  const { system: name, counts: typed } = settings
  if (isMarker(name))
    return typed
      ? readTyped(settings, typed, (own, columns) => readMarker(name, { ...settings, ...columns }, own, 'counts'))
      : readMarker(name, settings, table, 'phenotype')
  const system = systemOf(name)
  return { system, observed: tallyBySex(table, settings, system) ?? readCounts(settings, table, system) }
}
