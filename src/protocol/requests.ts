import { z } from 'zod'
import { importChoicesSchema } from '../files/choices'
import { editSchema } from '../files/edits/schema'
import { datasetSchema } from '../files/project/manifest'

const id = z.string().regex(/^[\w-]{1,64}$/)
const text = z.string()
const bytes = z.custom<Uint8Array>((value) => value instanceof Uint8Array)
const values = z.record(z.string(), z.unknown())

/** All that is needed to make a table again. Requests carry it, so the engine's process holds nothing but caches. */
export const recipeSchema = z.strictObject({ source: id, choices: importChoicesSchema, edits: z.array(editSchema) })
export type Recipe = z.infer<typeof recipeSchema>

const recipe = recipeSchema
const reportSchema = z.strictObject({ result: id, name: text, dataName: text, notes: text, recipe })
export type ReportReference = z.infer<typeof reportSchema>

/** What is shown, copied or exported: the reports of analyses, or their comparison. */
const subject = { reports: z.array(reportSchema), compared: z.boolean().optional() }
export type Subject = z.infer<z.ZodObject<typeof subject>>

export const paperSchema = z.enum(['A4', 'Letter'])
const datasets = z.array(datasetSchema)
const span = z.tuple([z.int().min(0), z.int().min(0).max(100_000)])
const editingAction = z.enum(['cut', 'copy', 'paste'])
export type EditingAction = z.infer<typeof editingAction>
const menuItem = z.union([editingAction, z.literal('separator'), z.strictObject({ label: text, enabled: z.boolean() })])

/** Everything that the window may ask. It names files by id, never by path. */
export const requestSchemas = {
  models: z.strictObject({}),
  examples: z.strictObject({}),
  chooseFiles: z.strictObject({}),
  paste: z.strictObject({}),
  newSheet: z.strictObject({}),
  reload: z.strictObject({ source: id }),
  release: z.strictObject({ sources: z.array(id) }),
  openExample: z.strictObject({ name: id }),
  sheet: z.strictObject({ recipe, job: id }),
  /** Each span is [first, count]. */
  cells: z.strictObject({ recipe, rows: span, columns: span }),
  guess: z.strictObject({ recipe, model: id }),
  form: z.strictObject({ recipe, model: id, draft: values }),
  fit: z.strictObject({ recipe, analysis: values, job: id }),
  cancel: z.strictObject({ job: id }),
  copy: z.strictObject({ text: z.string() }),
  copyPicture: z.strictObject({ bytes }),
  /** The place is in the page's pixels. */
  contextMenu: z.strictObject({ items: z.array(menuItem).max(30), x: z.number(), y: z.number() }),
  exportData: z.strictObject({ recipe }),
  compare: z.strictObject({ reports: z.array(reportSchema) }),
  export: z.strictObject({
    ...subject,
    format: z.enum(['pdf', 'docx', 'html', 'xlsx', 'csv', 'rows']),
    name: text,
    paper: paperSchema,
    semicolons: z.boolean(),
    withRows: z.boolean().optional(),
    /** For Word: a PNG of each chart, since only a page can draw one. */
    pictures: z.array(bytes).optional(),
    job: id,
  }),
  /** `table` counts through the document's tables. */
  copyTable: z.strictObject({ ...subject, table: z.int().min(0), target: z.enum(['word', 'excel', 'latex']) }),
  copyRCode: z.strictObject({ report: reportSchema }),
  saveChart: z.strictObject({ name: text, format: z.enum(['svg', 'png']), bytes }),

  history: z.strictObject({}),
  openRecent: z.strictObject({ location: id }),
  restore: z.strictObject({ recipe, result: id }),
  /** The project as it now stands, for autosaving. */
  sync: z.strictObject({ datasets, unsaved: z.boolean() }),
  /** Without a location, the user is asked for one. */
  save: z.strictObject({ datasets, name: text, location: id.optional() }),
  recover: z.strictObject({ id }),
  settleRecovery: z.strictObject({ id, kept: z.boolean() }),
  quit: z.strictObject({}),
}

export type RequestName = keyof typeof requestSchemas
export type RequestOf<Name extends RequestName> = z.infer<(typeof requestSchemas)[Name]>
export type ExportFormat = RequestOf<'export'>['format']
