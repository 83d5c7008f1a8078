import { execFileSync } from 'node:child_process'
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { basename, dirname, resolve } from 'node:path'
import {
  _electron,
  expect,
  test as base,
  type ElectronApplication,
  type Locator,
  type Page,
  type TestInfo,
} from '@playwright/test'
import Papa from 'papaparse'

export const repository = resolve(__dirname, '../..')
export const example = (name: string) => resolve(repository, 'resources/examples', name)
export const exampleNames = readdirSync(example('')).flatMap((file) =>
  file.endsWith('.json') ? basename(file, '.json') : [],
)

/** With the same line ends on every system. */
export const pdfText = (path: string, ...flags: string[]) =>
  execFileSync('pdftotext', [...flags, '-enc', 'UTF-8', '-eol', 'unix', path, '-'], { encoding: 'utf8' })

/** Each test has a profile of its own. */
export async function launchSettings(info: TestInfo) {
  const { findRuntime, launchOptions } = await import('../../scripts/runtime.mjs')
  const options = launchOptions(await findRuntime(), repository)
  return { ...options, args: [...options.args, `--user-data-dir=${info.outputPath('profile')}`] }
}

/** Lacuna in real Electron, driven as a user drives it. Only the system's file dialogs are answered from outside. */
export class App {
  errors: string[] = []
  closed: Promise<unknown>

  constructor(
    readonly electron: ElectronApplication,
    readonly page: Page,
    readonly info: TestInfo,
    /** Of the main process. On Windows, Playwright's own `process()` is the shell that started it. */
    readonly pid: number,
  ) {
    this.closed = new Promise((resolve) => electron.once('close', resolve))
    page.on('pageerror', (error) => this.errors.push(error.stack ?? error.message))
    page.on('console', (message) => message.type() === 'error' && this.errors.push(message.text()))
  }

  static async launch(info: TestInfo, words: string[] = [], { resized = true } = {}) {
    const options = await launchSettings(info)
    const electron = await _electron.launch({ ...options, args: [...options.args, ...words], colorScheme: null })
    const page = await electron.firstWindow()
    if (resized)
      await electron.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].setContentSize(1280, 720))
    return new App(electron, page, info, await electron.evaluate(() => process.pid))
  }

  /** Writes a file of the test's own. */
  file(name: string, content: string | Uint8Array) {
    const path = this.info.outputPath(name)
    mkdirSync(dirname(path), { recursive: true })
    writeFileSync(path, content)
    return path
  }

  async answerOpenDialog(path: string) {
    await this.electron.evaluate(({ dialog }, path) => {
      dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [path] })
    }, path)
  }

  async answerSaveDialog(filePath: string) {
    await this.electron.evaluate(({ dialog }, filePath) => {
      dialog.showSaveDialog = async () => ({ canceled: false, filePath })
    }, filePath)
  }

  async open(path: string) {
    await this.answerOpenDialog(path)
    await this.button('Open…').click()
  }

  async menu(id: string) {
    await this.electron.evaluate(({ Menu }, id) => Menu.getApplicationMenu().getMenuItemById(id).click(), id)
  }

  /** Right-clicks, gives the labels of the menu that opens (in brackets if greyed), and chooses one. */
  async rightClick(target: Locator, choice?: string) {
    await this.electron.evaluate(({ Menu }) => {
      const { popup } = Menu.prototype
      globalThis.opened = undefined
      Menu.prototype.popup = function (options) {
        Menu.prototype.popup = popup
        popup.call(this, options)
        globalThis.opened = this
      }
    })
    await target.click({ button: 'right' })
    await expect.poll(() => this.electron.evaluate(() => Boolean(globalThis.opened))).toBe(true)
    return this.electron.evaluate((_, choice) => {
      const { items } = globalThis.opened
      globalThis.opened.closePopup()
      if (choice) items.find(({ label, enabled }) => label === choice && enabled).click()
      return items.flatMap(({ label, enabled }) => (label ? (enabled ? label : `(${label})`) : []))
    }, choice)
  }

  clipboardText() {
    return this.electron.evaluate(({ clipboard }) => clipboard.readText())
  }

  button(name: string | RegExp) {
    return this.page.getByRole('button', { name, exact: true })
  }

  get form() {
    return this.page.getByRole('region', { name: 'Form' })
  }

  get report() {
    return this.page.getByRole('region', { name: 'Report' })
  }

  field(label: string) {
    return this.form.getByLabel(label, { exact: true })
  }

  async type(label: string, text: string) {
    await this.field(label).fill(text)
    await this.field(label).press('Enter')
  }

  /** Picks by label, from a menu or a row of buttons. */
  async choose(label: string, option: string) {
    const field = this.field(label)
    if ((await field.getAttribute('role')) === 'radiogroup') await field.getByLabel(option, { exact: true }).check()
    else await field.selectOption({ label: option })
  }

  async unfold(title: string) {
    const summary = this.form.locator('summary', { hasText: title })
    if (!(await summary.evaluate(({ parentElement }) => parentElement.hasAttribute('open')))) await summary.click()
  }

  async chooseModel(title: string) {
    await this.page.getByRole('region', { name: 'Models' }).getByText(title, { exact: true }).click()
  }

  /** Opens a gallery example by its file's name, and waits for its report. */
  async openExample(name: string, status = /fitted|warning/) {
    const { title } = JSON.parse(readFileSync(example(`${name}.json`), 'utf8'))
    await this.button('Start').click()
    await this.page.getByRole('main').locator('strong').getByText(title, { exact: true }).click()
    await this.expectStatus(status)
  }

  async expectStatus(status: string | RegExp) {
    await expect(this.report).toHaveAttribute('data-status', status)
  }

  table(id: string) {
    return this.page.locator(`[data-table="${id}"]`).first()
  }

  /** Scrolls to a chart and waits until it is drawn. */
  async chart(id: string) {
    const figure = this.page.locator(`[data-chart="${id}"]`).first()
    await figure.scrollIntoViewIfNeeded()
    await expect(figure.locator('[role=img] :is(svg path, canvas)').first()).toBeAttached()
    return figure
  }

  /** Saves through `act`, which opens a save dialog, and gives the file's path. */
  async saveAs(name: string, act: () => Promise<unknown>) {
    const path = this.info.outputPath(name)
    await this.answerSaveDialog(path)
    await act()
    await expect.poll(() => existsSync(path)).toBe(true)
    return path
  }

  async exportCsv(name = 'tables.csv') {
    const path = await this.saveAs(name, () => this.button('Export CSV').click())
    return Papa.parse<string[]>(readFileSync(path, 'utf8')).data
  }

  async exportPdf(name = 'report.pdf') {
    const path = await this.saveAs(name, () => this.button('Export PDF').click())
    const images = execFileSync('pdfimages', ['-list', path], { encoding: 'utf8' }).trim().split('\n').length - 2
    return { text: pdfText(path, '-layout'), images }
  }

  /** Kept in test-results, to be looked at. */
  async screenshot(name: string) {
    await this.page.screenshot({ path: this.info.outputPath(`${name}.png`) })
  }

  /** The id of this app's utility process. */
  async engineProcess() {
    const find = () =>
      this.electron.evaluate(({ app }) =>
        app
          .getAppMetrics()
          .filter(({ name, serviceName }) => /Lacuna engine|NodeService/.test(`${name} ${serviceName}`)),
      )
    await expect.poll(find).toHaveLength(1)
    return (await find())[0].pid
  }

  /** Ends the app at once, as a power cut would. */
  async kill() {
    process.kill(this.pid, 'SIGKILL')
    await this.closed
  }

  async close() {
    await this.electron.evaluate(({ app }) => app.exit()).catch(() => undefined)
    await this.closed
  }
}

/** The numbers of the first CSV row that starts with `name`. */
export function numbersIn(rows: string[][], name: string) {
  const row = rows.find(([first]) => first === name)
  expect(row, `a row ${name}`).toBeDefined()
  return row
    .slice(1)
    .map(Number)
    .filter((value, index) => row[index + 1] !== '' && !Number.isNaN(value))
}

export const test = base.extend<{ app: App }>({
  // eslint-disable-next-line no-empty-pattern
  app: async ({}, use, info) => {
    const app = await App.launch(info)
    await use(app)
    if (info.status !== 'passed') await app.screenshot('failure').catch(() => undefined)
    await app.close()
    expect(app.errors).toEqual([])
  },
})

export { expect }
