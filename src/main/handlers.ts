import { clipboard } from 'electron'
import { Refusal } from '../engine'
import { parseImportChoices } from '../files/choices'
import { pastedFile } from '../files/pasted'
import type { Replies } from '../protocol/replies'
import type { RequestName, RequestOf } from '../protocol/requests'
import { withoutGuards } from '../report/csv'
import { clipboardHtml, copyPicture, copyText } from './clipboard'
import type { Context } from './context'
import { ContextMenus } from './context-menu'
import { readUserFile } from './disk'
import { listExamples, loadExample } from './examples'
import { copyTable, exportData, exportReports, saveChart } from './exporting'
import { chooseFiles } from './opening'
import { projectHandlers } from './project/handlers'
import type { OnProgress } from './utility/messages'

export type Handlers = { [Name in RequestName]: (input: RequestOf<Name>) => Replies[Name] | Promise<Replies[Name]> }

/** The answer to each request of the window. */
export function handlersFor(context: Context): Handlers {
  const { store, engine, send } = context
  const menus = new ContextMenus(context.window)
  const reporting =
    (job: string): OnProgress =>
    (progress) =>
      send({ kind: 'progress', job, progress })

  return {
    models: () => engine.call('models', {}),
    examples: listExamples,
    chooseFiles: () => chooseFiles(context),
    async paste() {
      const text = await clipboard.readText()
      if (!text.trim())
        throw new Refusal('empty-file', 'The clipboard holds no cells. Copy them, with their column names, first.')
      return store.addFile({
        name: 'Pasted cells',
        bytes: new TextEncoder().encode(withoutGuards(pastedFile(text, await clipboardHtml()))),
      })
    },
    newSheet: () =>
      store.addFile({ name: 'Typed data', bytes: new TextEncoder().encode('Column 1,Column 2,Column 3\n') }),
    async reload({ source }) {
      const file = store.file(source)
      return store.addFile({ ...file, bytes: await readUserFile(file.path ?? '') })
    },
    release({ sources }) {
      engine.release(sources)
      for (const source of sources) store.forgetFile(source)
    },
    async openExample({ name }) {
      const { example, file } = await loadExample(name)
      const { analysis } = example
      const choices = parseImportChoices(analysis.import ?? {})
      return { source: store.addFile(file), choices, draft: await engine.call('draft', { analysis }) }
    },
    sheet: ({ recipe, job }) => engine.call('sheet', { recipe }, job, reporting(job)),
    cells: (input) => engine.call('cells', input),
    guess: (input) => engine.call('guess', input),
    form: (input) => engine.call('form', input),
    async fit({ job, ...input }) {
      const { json, ...report } = await engine.call('fit', input, job, reporting(job))
      return { ...report, result: store.addResult(json) }
    },
    cancel: (input) => void engine.call('cancel', input).catch(() => undefined),
    copy: ({ text }) => copyText(text),
    copyPicture: ({ bytes }) => copyPicture(bytes),
    contextMenu: (input) => menus.choose(input),
    exportData: (input) => exportData(context, input),
    compare: ({ reports }) => engine.call('compare', { reports: store.reports(reports) }),
    export: (input) => exportReports(context, input, reporting(input.job)),
    saveChart: (input) => saveChart(context, input),
    copyTable: (input) => copyTable(context, input),
    copyRCode: async ({ report }) =>
      copyText(await engine.call('rScript', { report: store.reports([report])[0], recipe: report.recipe })),
    async restore({ recipe, result }) {
      const json = store.result(result)
      const matches = await engine.call('matches', { recipe, json }).catch(() => false)
      return { ...(await engine.call('restore', { json })), result, matches }
    },
    ...projectHandlers(context),
  }
}
