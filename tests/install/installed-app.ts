import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { copyFileSync, existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as pause } from 'node:timers/promises'
import { chromium, expect, type Page } from '@playwright/test'
import { repository, test } from '../e2e/app'
import { run, shellEnvironment } from './system'

/** On Linux, root by default. Any other account runs the app with its sandbox on. */
export const user = process.env.LACUNA_TEST_USER ?? 'root'
const isLinux = process.platform === 'linux'

function linuxAccount(home: string) {
  const [uid, gid] = ['-u', '-g'].map((kind) => Number(run(['id', kind, user])))
  const authority = join(home, '.Xauthority')
  if (process.env.XAUTHORITY) copyFileSync(process.env.XAUTHORITY, authority)
  run(['chown', '-R', `${uid}:${gid}`, home])
  return { uid, gid, env: { PATH: '/usr/bin:/bin', HOME: home, DISPLAY: process.env.DISPLAY, XAUTHORITY: authority } }
}

/** With the inspect fuse off nothing can reach into the main process, so only the window is driven. */
async function startInstalled(program: string, home: string, file: string) {
  const account = isLinux ? linuxAccount(home) : { env: shellEnvironment }
  const words = [file, '--remote-debugging-port=0', `--user-data-dir=${join(home, 'profile')}`]
  if (isLinux && user === 'root') words.push('--no-sandbox')
  const child = spawn(program, words, { ...account, cwd: home, stdio: ['ignore', 'ignore', 'pipe'] })
  const closed = once(child, 'exit')
  const stop = async () => {
    child.kill('SIGKILL')
    await closed
  }
  let log = ''
  child.stderr.on('data', (text) => (log += text))

  try {
    const address = /ws:\/\/127\.0\.0\.1:\S+(?=\s)/
    await expect.poll(() => log).toMatch(address)
    const [context] = (await chromium.connectOverCDP(address.exec(log)[0], { noDefaults: true })).contexts()
    const page = context.pages()[0] ?? (await context.waitForEvent('page'))
    page.setDefaultTimeout(30_000)
    return { page, pid: child.pid, stop }
  } catch (error) {
    await stop()
    throw error
  }
}

/** Types a path into the system's save dialog, and waits for the file. */
export async function answerSaveDialog(pid: number, path: string) {
  // Older runtimes give the dialog no title.
  const title = '^(Save.*)?$'
  const search = ['xdotool', 'search', '--sync', '--all', '--onlyvisible', '--pid', String(pid), '--name', title]
  const [dialog] = run(search, { timeout: 30_000 }).split('\n')
  // GTK shows the dialog before it has read the folder, and checks a typed name in the background.
  await pause(1000)
  run(['xdotool', 'windowfocus', '--sync', dialog, 'key', 'ctrl+a', 'type', path])
  await pause(1000)
  run(['xdotool', 'key', 'Return'])
  await expect.poll(() => existsSync(path), { timeout: 60_000 }).toBe(true)
}

/** The kernel's account of each renderer below a process. */
function rendererStatuses(pid: number): string[] {
  const rows = run(['ps', '-e', '-ww', '-o', 'pid=,ppid=,args='])
    .split('\n')
    .map((row) => row.trim().split(/\s+/))
  const below = (parent: string) => rows.filter((row) => row[1] === parent).flatMap((row) => [row, ...below(row[0])])
  return below(String(pid))
    .filter((row) => row.includes('--type=renderer'))
    .map(([id]) => readFileSync(`/proc/${id}/status`, 'utf8'))
}

/** Has an installed app open a project, fit it anew and fit an example. `more` is called on the fitted project. */
export async function expectWorks(program: string, home: string, more?: (page: Page, pid: number) => Promise<void>) {
  copyFileSync(join(repository, 'tests/data/format-1.lacuna'), join(home, 'sleep study.lacuna'))
  const { page, pid, stop } = await startInstalled(program, home, 'sleep study.lacuna')
  const button = (name: string) => page.getByRole('button', { name, exact: true })
  const form = page.getByRole('region', { name: 'Form' })
  const report = page.getByRole('region', { name: 'Report' })
  try {
    await expect(report).toContainText('251.4')
    if (isLinux && user !== 'root') {
      const renderers = rendererStatuses(pid)
      expect(renderers).not.toEqual([])
      // Each has a process namespace of its own and a filter on its system calls.
      for (const status of renderers) expect(status).toMatch(/^NSpid:\t\d+\t\d+[^]*^Seccomp:\t2/m)
    }

    // lme4 1.1 gives a log-likelihood of −875.9697 by ML. The bootstrap runs on threads started by a thread.
    await form.getByLabel('ML', { exact: true }).check()
    await expect(report).toContainText('−875.9697')
    await form.locator('summary', { hasText: 'Uncertainty' }).click()
    await form.getByLabel('Bootstrap', { exact: true }).check()
    await form.getByLabel('Resamples', { exact: true }).fill('200')
    await form.getByLabel('Resamples', { exact: true }).press('Enter')
    await button('Fit').click()
    await expect(report).toContainText(/200 (parametric )?(bootstrap )?(resamples|replicates)/)
    await expect(report).toHaveAttribute('data-status', /fitted|warning/)
    await more?.(page, pid)

    // The examples are read from the archive.
    await button('Start').click()
    await page.getByRole('main').locator('strong').getByText('Reaction times under sleep deprivation').click()
    await expect(report).toContainText('−871.8141')
  } finally {
    await page.screenshot({ path: test.info().outputPath('installed.png') }).catch(() => undefined)
    await stop()
  }
}
