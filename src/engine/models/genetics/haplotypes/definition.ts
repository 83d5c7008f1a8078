import { z } from 'zod'
import { commonSettings, type Model } from '../../../contract/model'
import { fingerprint } from '../../../numeric/hash'
import { column, countOption, optional, type Option, type SettingsOf } from '../../../options/option'
import { findColumn } from '../../../table/columns'
import type { Column, Table } from '../../../table/table'
import { codingNames } from '../calls/codings/codings'
import { lociIn, firstRows } from '../calls/guess'
import {
  codingChoices,
  codingOption,
  hemizygousOption,
  missingOption,
  sexOption,
  singleAlleleOption,
} from '../calls/options'
import type { LocusSetting } from '../calls/read'
import { settlesCodes } from '../calls/report'
import { candidatesOf, needsSearch, searchOutline, defaultStarts } from './likelihood/candidates'
import { mostLoci, readGenotypes, type Genotypes } from './data/genotypes'
import { guessHaplotypes } from './guess'
import { frequenciesAt } from './likelihood/likelihood'
import { pairsTable, phasesOf } from './report/phase'
import { rCode } from './report/r-code'
import { describeHaplotypes } from './report/findings'

const loci: Option<LocusSetting[]> = {
  label: 'Loci',
  help: 'In their order on the chromosome. Each has two columns of alleles, or one of genotypes such as A/G, 0/1 or 120124.',
  schema: z.array(
    z.strictObject({
      name: z.string().min(1),
      columns: z.array(z.string()).min(1).max(2),
      coding: z.literal(codingNames).optional(),
    }),
  ),
  expects: 'a list such as [{"name": "DQB", "columns": ["DQB1", "DQB2"]}, …], with one or two columns for each locus',
  control: ({ table }) => ({
    kind: 'loci',
    found: lociIn(firstRows(table, 200)).slice(0, mostLoci),
    codings: codingChoices,
  }),
}

const options = {
  loci,
  coding: codingOption,
  count: { ...countOption, section: 'more' as const },
  missing: missingOption,
  singleAllele: singleAlleleOption,
  sex: sexOption,
  hemizygous: hemizygousOption,
  id: optional(
    column({ label: 'Identifier', help: 'A column that names each person in the exported pairs.', section: 'more' }),
  ),
}

interface CheckedHaplotypes {
  settings: SettingsOf<typeof options>
  table: Table
  data: Genotypes
  id?: Column
}

export const haplotypes: Model<typeof options, CheckedHaplotypes> = {
  key: 'haplotypes',
  title: 'Haplotypes',
  family: 'Genetics',
  settles: settlesCodes,
  summary: 'Haplotype frequencies, phase and linkage disequilibrium from unphased genotypes.',
  options,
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
      estimands: candidates.estimands,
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
