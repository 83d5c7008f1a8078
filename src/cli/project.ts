import { basename } from 'node:path'
import { listed, nest, quoted, Refusal, type Analysis } from '../engine'
import { dataPart } from '../files/project/manifest'
import { readProject } from '../files/project/read'
import { readBytes } from '../library/input'

export interface ProjectAnalysis {
  name: string
  notes: string
  analysis: Analysis
  bytes: Uint8Array
}

/** A project's analyses, each with its data; with `wanted`, just the one of that name or number. */
export function analysesOf(path: string, wanted?: string): ProjectAnalysis[] {
  const { manifest, parts } = readProject(readBytes(path, 'project'), basename(path))
  const all = manifest.datasets.flatMap((dataset) =>
    dataset.analyses.map(({ name, notes, model, form, analysis = nest(form) }) => ({
      name,
      notes,
      analysis: { model, data: dataset.name, import: dataset.import, ...analysis },
      bytes: parts.get(dataPart(dataset.data)) as Uint8Array,
    })),
  )
  if (all.length === 0) throw new Refusal('no-analysis', `${quoted(path)} holds no analysis. Add one in the app.`)
  if (wanted === undefined) return all
  const named = all.filter(({ name }) => name === wanted)
  const chosen = named.length === 1 ? named[0] : all[Number(wanted) - 1]
  if (!chosen) throw whichOf(path, all)
  return [chosen]
}

export function whichOf(path: string, all: ProjectAnalysis[]): Refusal {
  const choices = listed(
    all.map(({ name }, index) => `${index + 1} for ${quoted(name)}`),
    'or',
    30,
  )
  return new Refusal(
    'usage',
    `Say which analysis of ${quoted(path)} to fit, with --analysis: ${choices}. “lacuna refit” fits them all.`,
  )
}
