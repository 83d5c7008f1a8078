import { column, onlyWhen, optional, toggle, type Option, type SettingsOf } from '../../../options/option'
import { listed, quoted } from '../../../result/words'
import { codingOption, hemizygousOption, missingOption, sexOption, singleAlleleOption } from '../calls/options'
import { countOptions, fromColumns } from '../counts/options'
import { dirichletOption } from '../multinomial/prior'
import { isMarker, markers, presetNames, presets, type MarkerName } from './systems/presets'
import type { MappedSystem } from './systems/system'
import { z } from 'zod'

const names = [...presetNames, ...(Object.keys(markers) as MarkerName[])]

const systemOption: Option<MappedSystem | MarkerName> = {
  label: 'System',
  help: 'Which genotypes give each phenotype.',
  schema: z.union([z.literal(names), z.strictObject({ phenotypes: z.record(z.string(), z.array(z.string())) })]),
  expects: `${listed(names.map(quoted), 'or')}, or a map such as {"phenotypes": {"dark": ["C/C", "C/T"], "light": ["T/T"]}}`,
  control: ({ table, settings }) => {
    const column = table.columns.find(({ name }) => name === settings.phenotype)
    return {
      kind: 'system',
      choices: names.map((value) =>
        isMarker(value)
          ? { value, label: markers[value] }
          : { value, label: presets[value].label, phenotypes: presets[value].phenotypes },
      ),
      observed: column?.type === 'text' ? column.levels.slice(0, 50) : [],
    }
  },
}

/** Nothing for a marker, whose phenotypes follow from the data. */
function phenotypeNames(setting: unknown): string[] | undefined {
  if (isMarker(setting)) return undefined
  const system = setting as MappedSystem | undefined
  return Object.keys((typeof system === 'string' ? presets[system] : system)?.phenotypes ?? {})
}

const { source, phenotype, count, counts } = countOptions(
  {
    label: 'Phenotype',
    help: 'The column of observed types, such as A, B, AB and O, or of genotypes such as 120/124.',
  },
  (settings) => phenotypeNames(settings.system),
)

export const alleleOptions = {
  system: systemOption,
  source,
  phenotype,
  secondAllele: onlyWhen(
    'to a codominant marker read from columns',
    (settings) => isMarker(settings.system) && settings.source !== 'typed',
    optional(column({ label: 'Second allele', help: 'If each allele has its own column, the second of them.' })),
  ),
  coding: onlyWhen(
    'to a marker whose alleles share a column',
    (settings) => isMarker(settings.system) && settings.secondAllele === undefined,
    codingOption,
  ),
  count,
  counts,
  missing: onlyWhen(
    'to a marker, or when the counts are not typed',
    (settings) => isMarker(settings.system) || settings.source !== 'typed',
    missingOption,
  ),
  singleAllele: onlyWhen('to a codominant marker', (settings) => settings.system === 'codominant', singleAlleleOption),
  sex: fromColumns(sexOption),
  hemizygous: hemizygousOption,
  blanksAreNull: onlyWhen(
    'to a marker with a null allele read from columns',
    (settings) => settings.system === 'null-allele' && settings.source !== 'typed',
    toggle({
      label: 'Blanks are null homozygotes',
      help: 'Otherwise a blank, or a code for a failed call, is left out.',
    }),
  ),
  'prior.dirichlet': dirichletOption(
    'Dirichlet prior',
    'Gives the posterior mode. A value of 5 adds 4 copies of each allele to the data; 1 adds none.',
  ),
}

export type AlleleSettings = SettingsOf<typeof alleleOptions>
