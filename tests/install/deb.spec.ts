import { spawnSync } from 'node:child_process'
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs'
import { basename, join } from 'node:path'
import { expect, pdfText, repository, test } from '../e2e/app'
import { answerSaveDialog, expectWorks, user } from './installed-app'
import { installer, linuxObstacle } from './installers'
import { expectCommandFits, inScratchFolder, run, shellEnvironment } from './system'

const places = ['/usr/bin/lacuna', '/usr/lib/lacuna', '/usr/share/applications/lacuna.desktop']
const isInstalled = () => places.some(existsSync) || spawnSync('dpkg', ['--status', 'lacuna']).status === 0

function apt(...words: string[]) {
  const env = { ...shellEnvironment, DEBIAN_FRONTEND: 'noninteractive' }
  run(['apt-get', '--yes', '--no-install-recommends', '-o', 'DPkg::Lock::Timeout=120', ...words], { env })
}

test.describe.serial('the .deb', () => {
  let isOurs = false

  test.beforeAll(async () => {
    const reason = linuxObstacle() ?? (isInstalled() ? 'a Lacuna is already installed, and is left alone' : undefined)
    if (reason) console.log(`The test of the .deb is skipped: ${reason}.`)
    test.skip(reason !== undefined, reason)
  })

  test.afterAll(() => {
    if (isOurs && isInstalled()) apt('purge', 'lacuna')
  })

  test('is marked as a test, and must be asked for, unless its runtime is the official one', async () => {
    const { findRuntime } = await import('../../scripts/runtime.mjs')
    const { official } = await findRuntime()
    expect(basename(installer('.deb')).includes('test')).toBe(!official)
    if (!official) expect(() => run(['npm', 'run', 'dist'], { cwd: repository })).toThrow(/needs the official Electron/)
  })

  test('installs with apt', () => {
    const deb = installer('.deb')
    // A new container has no package lists in which to find the dependencies.
    if (spawnSync('apt-get', ['--simulate', 'install', deb]).status !== 0) apt('update')
    expect(isInstalled(), 'a Lacuna was installed during the build').toBe(false)
    isOurs = true
    apt('install', deb)
    expect(run(['dpkg', '--status', 'lacuna'])).toContain('Status: install ok installed')
  })

  test('holds the app alone, with its licences, file type, sandbox and fuses', () => {
    const resources = '/usr/lib/lacuna/resources'
    expect(readdirSync(resources).sort()).toEqual(['LICENSE', 'app.asar', 'third-party-licences.txt'])
    // An asar starts with its list of files as JSON, whose length is at byte 12.
    const archive = readFileSync(join(resources, 'app.asar'))
    const { files } = JSON.parse(archive.toString('utf8', 16, 16 + archive.readUInt32LE(12)))
    expect(Object.keys(files).sort()).toEqual(['out', 'package.json', 'resources'])

    const licences = readFileSync(join(resources, 'third-party-licences.txt'), 'utf8')
    for (const name of ['echarts', 'zrender', 'svelte', '@e965/xlsx']) expect(licences).toContain(`\n${name} `)
    expect(licences).not.toContain('\neslint ')
    expect(existsSync('/usr/lib/lacuna/LICENSES.chromium.html')).toBe(true)

    expect(readFileSync('/usr/share/mime/globs', 'utf8')).toContain('application/x-lacuna:*.lacuna')
    expect(run(['xdg-mime', 'query', 'default', 'application/x-lacuna']).trim()).toBe('lacuna.desktop')
    const { uid, mode } = statSync('/usr/lib/lacuna/chrome-sandbox')
    expect([uid, mode & 0o7777]).toEqual([0, 0o4755])

    // The fuses follow this marker, a version and a length. RunAsNode is the first, NODE_OPTIONS and --inspect the
    // third and fourth, and OnlyLoadAppFromAsar the sixth.
    const marker = 'dL7pKGdnNz796PbbjQWNKmHXBZaB9tsX'
    const program = readFileSync('/usr/lib/lacuna/lacuna')
    const start = program.indexOf(marker) + marker.length + 2
    expect(program.toString('latin1', start, start + 6)).toMatch(/^0.00.1$/)
  })

  test('gives the command line', () => inScratchFolder((home) => expectCommandFits('/usr/bin/lacuna', home)))

  test(`opens a project, fits and exports a PDF, as ${user}`, async () => {
    await inScratchFolder((home) =>
      expectWorks('/usr/bin/lacuna', home, async (page, pid) => {
        await page.getByRole('button', { name: 'Export PDF' }).click()
        const pdf = join(home, 'installed.pdf')
        await answerSaveDialog(pid, pdf)
        expect(pdfText(pdf, '-layout')).toMatch(/Days\s+10\.4[67][^]*−875\.9697/)
      }),
    )
  })

  test('is removed without a trace', () => {
    apt('purge', 'lacuna')
    expect(isInstalled()).toBe(false)
    expect(readFileSync('/usr/share/mime/globs', 'utf8')).not.toContain('lacuna')
  })
})
