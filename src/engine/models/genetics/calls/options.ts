// The options that say how calls are written. Each is found from the data unless it is given.

import { z } from 'zod'
import { choice, column, level, onlyWhen, optional, type Draft, type Option } from '../../../options/option'
import { codingNames, codings, type CodingName } from './codings/codings'
import type { SingleAllele } from './ploidy/copies'
import { evidentMale, type SexSettings } from './ploidy/sex'

export interface LocusSetting {
  name: string
  columns: string[]
  coding?: CodingName
}

export interface CallSettings extends SexSettings {
  count?: string
  coding?: CodingName
  missing?: (string | number)[]
  singleAllele?: SingleAllele
  /** The word "null" is an allele that gives no band. */
  hasNullAllele?: boolean
}

/** A menu whose first entry leaves the choice to the reader. */
function automatic<Value>(option: Option<Value>): Option<Value | undefined> {
  return optional({
    ...option,
    control: (context) => ({ kind: 'choice', ...option.control(context), menu: true, blank: 'Find from the data' }),
  })
}

export const codingChoices = codingNames.map((value) => ({ value, label: codings[value].label }))

export const codingOption: Option<CodingName | undefined> = automatic(
  choice(
    { label: 'Coding', help: 'How one column holds both alleles. The report shows what was read as what.' },
    Object.fromEntries(codingChoices.map(({ value, label }) => [value, label])) as Record<CodingName, string>,
  ),
)

export const missingOption: Option<(string | number)[] | undefined> = optional({
  label: 'Codes for a failed call',
  help: 'With commas between. Blanks, ?, NN, “No call” and the like are always known. Once you list any code, list 0 and - too, unless they are alleles.',
  section: 'more',
  schema: z.array(z.union([z.string(), z.number()])).max(20),
  expects: 'a list of codes, such as ["?", "0", "-"]',
  control: () => ({ kind: 'words', placeholder: 'Find from the data' }),
})

export const singleAlleleOption: Option<SingleAllele | undefined> = automatic(
  choice(
    { label: 'A single allele is', help: 'What a call with only one allele means.', section: 'more' },
    { homozygote: 'A homozygote', hemizygote: 'The only copy (X-linked)', incomplete: 'Half of a failed typing' },
  ),
)

export const sexOption: Option<string | undefined> = optional(
  column({ label: 'Sex, if X-linked', help: 'With this column, a male’s allele counts once.', section: 'more' }),
)

export const hemizygousOption: Option<string | number | boolean | undefined> = onlyWhen(
  'with a column for sex',
  (settings: Draft) => settings.sex !== undefined,
  optional(
    level(
      {
        label: 'Sex with one copy',
        help: 'Males at an X-linked locus, and females at a Z-linked one.',
        section: 'more',
      },
      'sex',
      evidentMale,
    ),
  ),
)
