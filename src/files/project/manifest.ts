import { z } from 'zod'
import { quoted, Refusal } from '../../engine'
import { importChoicesSchema } from '../choices'

const values = z.record(z.string(), z.unknown())
/** Names a part of the archive: `data/<id>` or `results/<id>.json`. */
const id = z.string().regex(/^[\w-]{1,64}$/)

const analysisSchema = z.object({
  name: z.string(),
  notes: z.string(),
  model: z.string(),
  /** The form's values by dotted key, with those that are unfinished or do not apply. */
  form: values,
  /** What the form comes to, without `data` and `import`. */
  analysis: values.optional(),
  result: id.optional(),
  /** The result is of this analysis on these data. */
  current: z.boolean(),
})

/** A form of bounds once ignored an event column left over from another layout. It must not start to count. */
function withoutUnusedEvent(saved: z.infer<typeof analysisSchema>): z.infer<typeof analysisSchema> {
  const { form, analysis } = saved
  if (form.event === undefined || analysis?.lower === undefined || analysis.event !== undefined) return saved
  return { ...saved, form: Object.fromEntries(Object.entries(form).filter(([key]) => !key.startsWith('event'))) }
}

export const datasetSchema = z.object({
  name: z.string(),
  data: id,
  /** Where the file was, for reloading it. */
  path: z.string().optional(),
  import: importChoicesSchema,
  analyses: z.array(analysisSchema.overwrite(withoutUnusedEvent)),
})

const manifestSchema = z.object({ format: z.int(), version: z.string(), datasets: z.array(datasetSchema) })

export type Manifest = z.infer<typeof manifestSchema>
export type SavedDataset = z.infer<typeof datasetSchema>
export type SavedAnalysis = z.infer<typeof analysisSchema>

/** A project's parts by name: the content of its zip, or of a recovery folder. */
export type Parts = Map<string, Uint8Array>

export const manifestPart = 'manifest.json'
export const dataPart = (data: string): string => `data/${data}`
export const resultPart = (result: string): string => `results/${result}.json`

const datasetsSchema = z.looseObject({ datasets: z.array(z.looseObject({ import: values })) })

/** Format 2 detects more in a file. Data saved before keep the rules that gave their tables. */
function keepFirstRules(parts: Parts, fileName: string): Parts {
  const manifest = checked(datasetsSchema, parts, manifestPart, fileName)
  const datasets = manifest.datasets.map((dataset) => ({ ...dataset, import: { ...dataset.import, rules: 1 } }))
  const migrated = JSON.stringify({ ...manifest, format: 2, datasets })
  return new Map([...parts, [manifestPart, new TextEncoder().encode(migrated)]])
}

/** Entry i turns the parts of format i + 1 into those of format i + 2. A change of format adds one here, and nowhere else. */
const migrations: ((parts: Parts, fileName: string) => Parts)[] = [keepFirstRules]
export const currentFormat: number = migrations.length + 1

export function damagedProject(fileName: string, cause: string): Refusal {
  return new Refusal(
    'damaged-project',
    `${quoted(fileName)} is damaged or is not a Lacuna project: ${cause}. Try a backup or another copy.`,
  )
}

export function jsonOf(parts: Parts, name: string, fileName: string): unknown {
  const bytes = parts.get(name)
  if (!bytes) throw damagedProject(fileName, `its part ${quoted(name)} is missing`)
  try {
    return JSON.parse(new TextDecoder().decode(bytes))
  } catch {
    throw damagedProject(fileName, `its part ${quoted(name)} cannot be read`)
  }
}

export function checked<Value>(schema: z.ZodType<Value>, parts: Parts, name: string, fileName: string): Value {
  const { data, error } = schema.safeParse(jsonOf(parts, name, fileName))
  if (error)
    throw damagedProject(fileName, `its part ${quoted(name)} is wrong at ${quoted(error.issues[0].path.join('.'))}`)
  return data
}

export function newerProject(fileName: string, version?: string): Refusal {
  const maker = version ? `Lacuna ${quoted(version)}` : 'a newer Lacuna'
  return new Refusal(
    'newer-project',
    `${quoted(fileName)} was saved by ${maker}, and this version cannot read it. Update Lacuna to open it.`,
  )
}

/** Brings the parts up to the current format, and checks the manifest. */
export function readManifest(saved: Parts, fileName: string): { manifest: Manifest; parts: Parts } {
  const { format, version } = checked(
    z.object({ format: z.int().min(1), version: z.string().optional() }),
    saved,
    manifestPart,
    fileName,
  )
  if (format > currentFormat) throw newerProject(fileName, version)
  const parts = migrations.slice(format - 1).reduce((current, migrate) => migrate(current, fileName), saved)
  return { manifest: checked(manifestSchema, parts, manifestPart, fileName), parts }
}
