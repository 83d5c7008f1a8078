import { choice, column, onlyWhen, optional, type Draft, type Option, type SettingsOf } from '../../../options/option'
import { codingOption, missingOption } from '../calls/options'
import { countOptions, fromColumns } from '../counts/options'
import { dirichletOption } from '../multinomial/prior'
import { designNames, designs, type DesignName } from './designs/crosses'
import type { CellSetting } from './designs/general'
import { z } from 'zod'

const highestPower = 50

const power = z.int().min(0).max(highestPower)

/** The four classes of the classic linkage example, as a table to start from. */
const classic: CellSetting[] = [
  { class: 'AB', c: '1/2', a: 0, b: 0 },
  { class: 'AB', c: '1/4', a: 1, b: 0 },
  { class: 'Ab', c: '1/4', a: 0, b: 1 },
  { class: 'aB', c: '1/4', a: 0, b: 1 },
  { class: 'ab', c: '1/4', a: 1, b: 0 },
]

const cellsOption: Option<CellSetting[]> = {
  label: 'Hidden cells',
  help: 'Each has the probability c · θ^a · (1 − θ)^b. Cells of the same class are seen only together.',
  schema: z
    .array(z.strictObject({ class: z.string(), c: z.union([z.number(), z.string()]), a: power, b: power }))
    .max(200),
  expects: `up to 200 cells, each with a “class”, a coefficient “c”, and whole powers “a” and “b” from 0 to ${highestPower}`,
  control: () => ({ kind: 'cells', example: classic }),
}

const designLabels = Object.fromEntries(designNames.map((name) => [name, designs[name].label])) as Record<
  DesignName,
  string
>

function classNames({ design, cells }: Draft): string[] {
  const given = (cells ?? []) as CellSetting[]
  const known = designNames.find((name) => name === design)
  const names = known ? designs[known].classes.cells.map(({ name }) => name) : given.map((cell) => cell.class.trim())
  return [...new Set(names)].filter(Boolean)
}

const { source, phenotype, count, counts } = countOptions(
  {
    label: 'Class',
    help: 'The column of classes, such as AB, Ab, aB and ab, or AaBb; capitals matter. Or the first marker’s calls.',
  },
  classNames,
)

export const linkageOptions = {
  design: choice(
    {
      label: 'Design',
      help: 'In coupling, one parent gave both A and B; in repulsion, each gave one. Markers are dominant unless said otherwise.',
    },
    { ...designLabels, multinomial: 'General multinomial' },
  ),
  cells: onlyWhen('to the general multinomial', (settings) => settings.design === 'multinomial', cellsOption),
  source,
  phenotype,
  secondMarker: onlyWhen(
    'to a cross read from columns',
    (settings) => settings.design !== 'multinomial' && settings.source !== 'typed',
    optional(
      column({ label: 'Second marker', help: 'If each marker has its own column of calls, such as A, H and B.' }),
    ),
  ),
  coding: onlyWhen('with a second marker', (settings) => settings.secondMarker !== undefined, codingOption),
  count,
  counts,
  missing: fromColumns(missingOption),
  'prior.dirichlet': dirichletOption(
    'Beta prior',
    'Gives the posterior mode under a symmetric Beta prior on θ, which pulls θ towards 0.5. A value of 1 is flat.',
  ),
}

export type LinkageSettings = SettingsOf<typeof linkageOptions>
