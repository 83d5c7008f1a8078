import { commonSettings, type Model } from '../../../contract/model'
import { fingerprint } from '../../../numeric/hash'
import { findColumn } from '../../../table/columns'
import type { Column, Table } from '../../../table/table'
import { settlesCodes } from '../calls/report'
import { readGenotypes, type Genotypes } from './data/genotypes'
import { haplotypeEstimands } from './estimands'
import { guessHaplotypes } from './guess'
import { candidatesOf, defaultStarts, needsSearch, searchOutline } from './likelihood/candidates'
import { frequenciesAt } from './likelihood/likelihood'
import { haplotypeOptions, type HaplotypeSettings } from './options'
import { describeHaplotypes } from './report/findings'
import { phasesOf } from './report/phase'
import { rCode } from './report/r-code'
import { pairsTable } from './report/tables'

interface CheckedHaplotypes {
  settings: HaplotypeSettings
  table: Table
  data: Genotypes
  id?: Column
}

export const haplotypes: Model<typeof haplotypeOptions, CheckedHaplotypes> = {
  key: 'haplotypes',
  title: 'Haplotypes',
  family: 'Genetics',
  settles: settlesCodes,
  summary: 'Haplotype frequencies, phase and linkage disequilibrium from unphased genotypes.',
  options: haplotypeOptions,
  guess: guessHaplotypes,
  check: (settings, table) => ({
    settings,
    table,
    data: readGenotypes(table, settings.loci, settings),
    id: settings.id === undefined ? undefined : findColumn(table, settings.id, 'id'),
  }),
  outline({ settings, data }) {
    const common = commonSettings(settings)
    const { intervals = 'wald', 'fit.method': method, 'fit.start': start, 'diagnostics.minorant': drawn } = common
    const needsOutcome = start || drawn || intervals !== 'wald' || method === 'newton' || method === 'gradient'
    return needsSearch(data) && !needsOutcome ? searchOutline(data) : undefined
  },
  build({ settings, table, data, id }) {
    const common = commonSettings(settings)
    const candidates = candidatesOf(data, common['fit.starts'] ?? defaultStarts, common['fit.seed'] ?? 1)
    return {
      likelihood: candidates.likelihood,
      estimands: candidates.isSparse ? [] : haplotypeEstimands(candidates.names),
      parameters: candidates.names.length - 1,
      sample: data.sample,
      comparability: () => ({
        outcome: fingerprint([data.sample.rows, data.ofRow, ...data.loci.flatMap(({ columns }) => columns)]),
        families: [],
        terms: [],
      }),
      describe: (fit) => ({
        ...describeHaplotypes(data, candidates, fit),
        rCode: rCode(data.reading, settings.count),
      }),
      rowTables: ({ point }) => [
        pairsTable(table, id, data, candidates, phasesOf(data, candidates, frequenciesAt(point))),
      ],
    }
  },
}
