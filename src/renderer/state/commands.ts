import { quoted, Refusal } from '../../engine'
import type { AppEvent, Command } from '../../protocol/bridge'
import type { ExportFormat } from '../../protocol/requests'
import { exportableOf, exportAs, tellSaved } from '../export/exporting'
import { ask } from './bridge'
import type { Dataset } from './dataset.svelte'
import { isTextField } from './focus'
import { notices } from './notices.svelte'
import { project } from './project.svelte'
import { saving } from './saving.svelte'

function exportShown(format: ExportFormat): Promise<void> {
  const { analysis } = project
  return exportAs(format, exportableOf(analysis ? [analysis] : [], analysis?.name ?? ''))
}

function shownDataset(): Dataset {
  if (project.page.kind === 'start') throw new Refusal('no-data', 'Choose a data set on the left first.')
  return project.page.dataset
}

/** A field with the cursor in it keeps its own history. */
function travel(way: 'undo' | 'redo'): unknown {
  if (isTextField()) return document.execCommand(way)
  return project.page.kind === 'data' && project.page.dataset[way]()
}

const commands: Record<Command, () => unknown> = {
  start: () => (project.page = { kind: 'start' }),
  paste: async () => project.open(await ask('paste', {})),
  fit: () => project.analysis?.fit(),
  cancel: () => project.analysis?.cancel(),
  compare: () => (project.page = { kind: 'compare', dataset: shownDataset() }),
  'new-sheet': async () => project.open(await ask('newSheet', {})),
  async reload() {
    const dataset = shownDataset()
    await dataset.reload()
    notices.tell('good', `Read ${quoted(dataset.name)} again.`)
    await project.analysis?.refresh()
  },
  undo: () => travel('undo'),
  redo: () => travel('redo'),
  'export-data': async () => tellSaved(await ask('exportData', { recipe: shownDataset().recipe })),
  export: () => (project.exporting = true),
  'new-project': () => saving.replace([]),
  save: () => saving.save(),
  'save-as': () => saving.save(true),
  quit: async () => (await saving.mayLeave()) && ask('quit', {}),
  help: () =>
    (project.helpTopic = project.analysis?.model.key ?? (project.page.kind === 'data' ? 'data-sheet.md' : '')),
  'export-pdf': () => exportShown('pdf'),
  'export-csv': () => exportShown('csv'),
}

/** Menus and buttons do their work through the same commands. */
export function run(command: Command): void {
  void notices.attempt(commands[command])
}

/** Once anything has been typed, Chromium takes Ctrl+Z before the menu can, and undoes it in a field that has been left. */
export function redirectUndo(event: InputEvent): void {
  if (!event.inputType.startsWith('history') || isTextField()) return
  event.preventDefault()
  run(event.inputType === 'historyUndo' ? 'undo' : 'redo')
}

export function handle(event: AppEvent): void {
  if (event.kind === 'opened') void saving.browsing(() => project.open(event.source))
  if (event.kind === 'project') void notices.attempt(() => saving.replace(event.datasets, event.location))
  if (event.kind === 'failure') notices.tell('warning', event.failure.message)
  if (event.kind !== 'command') return
  // A shortcut moves no focus, so a field that is being typed in has not yet handed over its value.
  const dataset = project.page.kind === 'data' ? project.page.dataset : undefined
  const pending = dataset?.pending
  if (isTextField()) document.activeElement?.dispatchEvent(new Event('change', { bubbles: true }))
  // A cell's value arrives as an edit, which saving and closing must not overtake.
  if (dataset && dataset.pending !== pending) void dataset.caughtUp().then(() => run(event.command))
  else run(event.command)
}
