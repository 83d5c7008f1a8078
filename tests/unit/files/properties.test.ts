import fc from 'fast-check'
import { expect, test } from 'vitest'
import { Refusal } from '../../../src/engine/result/refusal'
import { naturalOrder } from '../../../src/engine/table/table'
import { parseNumber } from '../../../src/files/cells/numbers'
import { naturalRanking } from '../../../src/files/columns/levels'
import { readTable } from '../../../src/files/read'
import { read, readColumn } from './reading'

const settings = { seed: 1977, numRuns: 300 }
const finite = fc
  .double({ noNaN: true, noDefaultInfinity: true })
  .filter((value) => Math.abs(value) < 2 ** 53 || Math.abs(value) >= 1e21)
const decimalText = fc
  .tuple(fc.integer({ min: -1e9, max: 1e9 }), fc.stringMatching(/^\d{1,12}$/))
  .map((parts) => parts.join('.'))

test('every number is read to the last bit, with either decimal mark', async () => {
  const texts = fc.array(fc.oneof(finite.map(String), decimalText), { minLength: 1 })
  await fc.assert(
    fc.asyncProperty(texts, fc.constantFrom('.' as const, ',' as const), async (numbers, decimal) => {
      const written = numbers.map((text) => text.replace('.', decimal))
      expect((await readColumn(written.join('|'), { decimal })).cells[0]).toEqual(numbers.map(Number))
      expect(written.map((text) => parseNumber(text, { decimal })?.value)).toEqual(numbers.map(Number))
    }),
    settings,
  )
})

test('a table comes back from any dialect, with no choices given', async () => {
  const label = fc.stringMatching(/^g[a-z,;"\t\n é]{0,6}z$/)
  const rows = fc.array(
    fc.tuple(
      label,
      fc.integer({ min: -1e7, max: 1e7 }).map((cents) => cents / 100),
    ),
    { minLength: 1 },
  )
  const dialect = fc.tuple(
    fc.constantFrom(',', ';', '\t', '|'),
    fc.constantFrom('\n', '\r\n', '\r'),
    fc.constantFrom('en-US', 'de-DE', 'fr-FR', 'de-CH'),
  )
  await fc.assert(
    fc.asyncProperty(rows, dialect, async (data, [separator, lineEnd, locale]) => {
      const field = (text: string): string =>
        /["\n]/.test(text) || text.includes(separator) ? `"${text.replaceAll('"', '""')}"` : text
      const written = data.map(([text, value]) => [text, value.toLocaleString(locale, { minimumFractionDigits: 2 })])
      const content = [['label', 'value'], ...written].map((row) => row.map(field).join(separator)).join(lineEnd)
      expect((await read(content)).cells).toEqual([data.map(([text]) => text), data.map(([, value]) => value)])
    }),
    settings,
  )
})

test('any jumble is refused, or read in a way that its choices repeat', async () => {
  const cells = [
    '',
    ' ',
    'a',
    'A',
    'kg',
    'NA',
    'null',
    '-',
    '7',
    '007',
    '1,5',
    '1.5',
    '1.234',
    '1,234',
    '1 234',
    '<1,500',
    '5%',
    'Total',
    'true',
    '1/2/2024',
    '1/25/2024',
    '"',
    '"x"',
  ]
  const lines = fc.array(fc.array(fc.constantFrom(...cells), { maxLength: 4 }), { maxLength: 8 })
  await fc.assert(
    fc.asyncProperty(lines, fc.constantFrom(',', ';', '\t', ' '), async (rows, separator) => {
      const bytes = Buffer.from(rows.map((row) => row.join(separator)).join('\n'))
      const first = await readTable(bytes, 'jumble').catch((error: unknown) => error)
      if (first instanceof Refusal) return
      const { names } = await read(bytes)
      expect(new Set(names).size).toBe(names.length)
    }),
    { ...settings, numRuns: 5000 },
  )
})

test('the quick ranking agrees with the collator', () => {
  fc.assert(
    fc.property(fc.array(fc.stringMatching(/^[aAbé0-9 _.-]{1,6}$/)), (texts) => {
      const ranked = naturalRanking(texts).map((index) => texts[index])
      expect(ranked.every((text, index) => index === 0 || naturalOrder(ranked[index - 1], text) <= 0)).toBe(true)
    }),
    settings,
  )
})
