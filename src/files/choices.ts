import { z } from 'zod'
import { quoted, Refusal, suggestion } from '../engine'
import { columnTypeSchema, editSchema } from './edits/schema'

const decimal = z.enum(['.', ','])
const dateOrder = z.enum(['day-first', 'month-first'])
const missingCodes = z.array(z.union([z.string(), z.number()]))

const mergeSchema = z.strictObject({
  levels: z.array(z.string()).describe('The spellings to replace.'),
  into: z.string().trim().min(1).describe('The level that they become.'),
})

const columnSchema = z.strictObject({
  column: z.string().describe('The name of the column.'),
  type: columnTypeSchema.optional().describe('Its type. Cells that do not fit are missing.'),
  missing: missingCodes.optional().describe('Further codes that mean a missing value, in this column only.'),
  decimal: decimal.optional().describe('The decimal mark of this column.'),
  dateOrder: dateOrder.optional().describe('The order of day and month in this column.'),
  dittos: z.boolean().optional().describe('A ditto mark stands for the cell above it.'),
  entities: z.boolean().optional().describe('HTML entities such as &lt; stand for their characters.'),
  merge: z.array(mergeSchema).optional().describe('Levels to read as one.'),
})

/** How to read a file: the `import` key of an analysis. Whatever is left out is detected. */
export const importChoicesSchema = z.strictObject({
  sheet: z.string().optional().describe('The name of the sheet to read from a workbook.'),
  fillMerged: z.boolean().optional().describe('Repeat the value of a cell merged down several rows in each of them.'),
  encoding: z.string().optional().describe('The encoding of a text file, such as "utf-8" or "windows-1252".'),
  separator: z
    .string()
    .regex(/^(?:[^"\r\n\uFEFF]|none)$/, 'write one character, such as ";" or "\\t", or "none"')
    .optional()
    .describe('The character between fields. " " is any run of spaces, and "none" reads a single column.'),
  quote: z.enum(['"', "'", 'none']).optional().describe('The character around fields that hold the separator.'),
  quoting: z
    .enum(['standard', 'backslash', 'bare', 'wrapped'])
    .optional()
    .describe('Quotation marks in the data are doubled, follow a backslash, or stand bare; or they wrap whole rows.'),
  decimal: decimal.optional().describe('The decimal mark.'),
  thousands: z.enum([',', '.', ' ', "'", 'none']).optional().describe('The mark between groups of three digits.'),
  dateOrder: dateOrder.optional().describe('Whether 01/02/2024 is 1 February (day-first) or 2 January (month-first).'),
  headerRow: z
    .int()
    .min(0)
    .optional()
    .describe('The row of column names, as numbered in the file; 0 if there is none.'),
  groupRow: z
    .int()
    .min(0)
    .optional()
    .describe('A row above the header that completes blank or repeated names; 0 if none.'),
  unitsRow: z.boolean().optional().describe('The row under the header holds units, and is left out.'),
  labelRows: z
    .int()
    .min(0)
    .optional()
    .describe('How many rows under the header hold labels or units, and are left out.'),
  comments: z
    .boolean()
    .optional()
    .describe('Leave out lines among the data that start with #, and prose under aligned columns.'),
  skipRows: z.array(z.int().min(1)).optional().describe('Rows to leave out, such as totals, as numbered in the file.'),
  missing: missingCodes.optional().describe('The codes that mean a missing value, in place of the usual ones.'),
  columns: z.array(columnSchema).optional().describe('Choices for single columns.'),
  rules: z
    .literal(1)
    .optional()
    .describe('Detect as version 0.1 did, which keeps the tables of its projects the same.'),
  edits: z.array(editSchema).optional().describe('Changes to make, in order, once the file is read.'),
})

export type ImportChoices = z.infer<typeof importChoicesSchema>
export type ColumnChoices = z.infer<typeof columnSchema>
export type LevelMerge = z.infer<typeof mergeSchema>

/**
 * A project stores only the choices that its user made, and edits that name rows by number. So any detection added
 * since version 0.1 that changes a table, and not just its warnings, must be passed over when this holds.
 */
export function followsFirstRules(choices: ImportChoices): boolean {
  return choices.rules === 1
}

export function parseImportChoices(input: unknown): ImportChoices {
  const parsed = importChoicesSchema.safeParse(input)
  if (parsed.success) return parsed.data
  // A misspelt key also shows up as a missing one, and the spelling is the more useful news.
  const issue = parsed.error.issues.find(({ code }) => code === 'unrecognized_keys') ?? parsed.error.issues[0]
  const place = issue.path.reduce<string>(
    (path, step) => (typeof step === 'number' ? `${path}[${step}]` : `${path}.${String(step)}`),
    'import',
  )
  if (issue.code === 'unrecognized_keys') {
    const owner = [importChoicesSchema, columnSchema, mergeSchema][issue.path.length / 2]
    const advice = issue.path[0] === 'edits' ? 'Remove it.' : suggestion(issue.keys[0], Object.keys(owner.shape))
    throw new Refusal('unknown-key', `${quoted(place)} has no key ${quoted(issue.keys[0])}. ${advice}`, 'import')
  }
  const value = issue.path.reduce<unknown>((parent, step) => (parent as Record<PropertyKey, unknown>)[step], input)
  const fault = value === undefined ? 'is needed' : `cannot be ${JSON.stringify(value)}`
  throw new Refusal('invalid-value', `${quoted(place)} ${fault}: ${issue.message.replace(/^[\w ]+: /, '')}.`, 'import')
}

/** `base` with `change` laid over it. Rows to skip, and a column's missing codes and merges, add up. */
export function combineChoices(base: ImportChoices, change: ImportChoices): ImportChoices {
  const combined = { ...base, ...change }
  if (base.skipRows && change.skipRows) combined.skipRows = [...new Set([...base.skipRows, ...change.skipRows])]
  const columns = new Map<string, ColumnChoices>()
  for (const next of [...(base.columns ?? []), ...(change.columns ?? [])]) {
    const earlier = columns.get(next.column)
    const both = { ...earlier, ...next }
    if (earlier?.missing && next.missing) both.missing = [...new Set([...earlier.missing, ...next.missing])]
    if (earlier?.merge && next.merge) both.merge = [...earlier.merge, ...next.merge]
    columns.set(next.column, both)
  }
  if (combined.columns) combined.columns = [...columns.values()]
  return combined
}
