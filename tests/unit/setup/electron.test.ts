import { spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { cpSync, symlinkSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { installElectron } from '../../../scripts/runtime.mjs'
import { workspace } from '../cli/lacuna'

const { folder } = workspace()
const home = join(folder, 'electron')

// In a process of its own, since the installer is waited for. The address's first folder chooses what goes wrong.
const mirror = `require('node:http').createServer(({ url }, answer) => {
  if (url.startsWith('/forbidden')) return answer.writeHead(403).end()
  if (url.startsWith('/silent')) return answer.destroy()
  if (url.startsWith('/cut')) return answer.writeHead(200, { 'content-length': 9999 }).write('PK', () => answer.destroy())
  answer.end('Not Electron')
}).listen(0, '127.0.0.1', function () { console.log(this.address().port) })`
let [server, port] = []

beforeAll(async () => {
  for (const name of ['install.js', 'package.json', 'checksums.json'])
    cpSync(join('node_modules/electron', name), join(home, name))
  symlinkSync(resolve('node_modules'), join(folder, 'node_modules'), 'junction')
  server = spawn(process.execPath, ['--eval', mirror])
  port = parseInt(String(await once(server.stdout, 'data')))
})
afterAll(() => server?.kill())

function installFrom(path: string, more = {}) {
  const own = Object.entries(process.env).filter(([name]) => !/electron/i.test(name))
  const settings = {
    ELECTRON_MIRROR: `http://127.0.0.1:${port}/${path}/`,
    electron_config_cache: join(folder, 'cache'),
  }
  return installElectron(home, { ...Object.fromEntries(own), ...settings, ...more })
}

test('a download that fails gives its cause, so that the fallback may be used', () => {
  expect(installFrom('forbidden')).toMatch(/^Response code 403/)
  expect(installFrom('silent')).toBe('fetch failed')
  expect(installFrom('cut')).toMatch(/terminated|fetch failed/)
})

test('any other fault of the installer stops the set-up, in the installer’s own words', () => {
  expect(() => installFrom('forged')).toThrow(/installer failed[^]*checksum/)
  expect(() => installFrom('forged', { NODE_OPTIONS: '--no-experimental-require-module' })).toThrow(/ERR_REQUIRE_ESM/)
})

test('a Node that cannot run the installer is told so before anything is installed', () => {
  const words = ['--no-experimental-require-module', 'scripts/run.mjs', 'setup']
  expect(spawnSync(process.execPath, words, { encoding: 'utf8' })).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^Node \S+ cannot run Electron's installer.*Install Node 24/),
  })
})
