import { listed, quoted, Refusal } from '../../engine'
import type { View } from '../../protocol/replies'
import type { ExportFormat, RequestOf, Subject } from '../../protocol/requests'
import type { Analysis } from '../state/analysis.svelte'
import { ask } from '../state/bridge'
import { Job } from '../state/job.svelte'
import { notices } from '../state/notices.svelte'
import { saving } from '../state/saving.svelte'
import { drawFigure, pngOf } from './picture'

export interface Exportable extends Subject {
  name: string
  views: View[]
}

export type ExportOptions = Partial<Pick<RequestOf<'export'>, 'paper' | 'semicolons' | 'withRows'>>

export function exportableOf(analyses: Analysis[], name: string): Exportable {
  if (analyses.length === 0) throw new Refusal('no-report', 'There is no report to export. Choose an analysis first.')
  const unfitted = analyses.filter(({ current }) => !current).map((analysis) => quoted(analysis.name))
  if (unfitted.length > 0)
    throw new Refusal(
      'no-report',
      `There is no current report of ${listed(unfitted)}. Fit or remove ${unfitted.length > 1 ? 'them' : 'it'} first.`,
    )
  return {
    name,
    reports: analyses.flatMap(({ reference }) => reference ?? []),
    views: analyses.flatMap(({ report }) => report?.view ?? []),
  }
}

export function tellSaved(name?: string): void {
  if (name) notices.tell('good', `Saved ${quoted(name)}.`)
}

async function picturesOf(views: View[]): Promise<Uint8Array[]> {
  const blocks = views.flatMap(({ sections }) => sections.flatMap((section) => section.blocks))
  const pictures: Uint8Array[] = []
  for (const chart of blocks.flatMap((block) => (block.kind === 'charts' ? block.charts : [])))
    pictures.push(await pngOf(await drawFigure({ ...chart, title: '' })))
  return pictures
}

/** What is left out of `options` is as it was last time. */
export async function exportAs(
  format: ExportFormat,
  { views, ...subject }: Exportable,
  options: ExportOptions = {},
  job = new Job(),
): Promise<void> {
  const { paper, semicolons } = (saving.history = { ...saving.history, ...options })
  const pictures = format === 'docx' ? await picturesOf(views) : undefined
  tellSaved(
    await job.run((id) => ask('export', { ...subject, format, paper, semicolons, ...options, pictures, job: id })),
  )
}
