// What a spreadsheet makes of genotypes such as 1/2 or 3-4.

import { shareOf, type TextCounts } from './texts'

const month = '(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*'
const writtenDate = new RegExp(
  `^(\\d{1,2}[-./ ]+${month}|${month}[-./ ]+\\d{1,4}$|\\d{4}[-/]\\d\\d?[-/]\\d\\d?( |$)|\\d\\d?[-./]\\d\\d?[-./](19|20)\\d\\d( |$))`,
  'i',
)

export const isWrittenDate = (text: string): boolean => writtenDate.test(text)

/** A date formatted as text or a number shows its days since 1900. These are the years 1995 to 2064. */
const isDayNumber = (text: string): boolean => /^\d{5}$/.test(text) && Number(text) > 35000 && Number(text) < 60000

/** Five-digit numbers are genotypes if evident genotypes number more than this share of them. */
const leastGenotypeShare = 0.05

/** The day numbers among calls. Genotypes of three digits each would have homozygotes, such as 45045, or six digits. */
export function dayNumbersIn(texts: TextCounts): string[] {
  const days = [...texts.keys()].filter(isDayNumber)
  const genotypes = shareOf(texts, (text) => /^([1-9]\d)0\1$|^(?!0{6}|9{6})\d{6}$/.test(text))
  return genotypes > leastGenotypeShare * shareOf(texts, isDayNumber) ? [] : days
}

export const dateRemedy =
  'Format an empty column as text, and type or import the original calls into it. Changing the format of the dates does not bring the calls back.'
