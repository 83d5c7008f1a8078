import { column, countOption, optional, type Option, type SettingsOf } from '../../../options/option'
import { codingNames } from '../calls/codings/codings'
import { firstRows, lociIn } from '../calls/guess'
import {
  codingChoices,
  codingOption,
  hemizygousOption,
  missingOption,
  sexOption,
  singleAlleleOption,
  type LocusSetting,
} from '../calls/options'
import { z } from 'zod'

export const mostLoci = 60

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

export const haplotypeOptions = {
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

export type HaplotypeSettings = SettingsOf<typeof haplotypeOptions>
