import { spawnSync } from 'node:child_process'
import { chmodSync, cpSync, existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { validateConfiguration } from 'app-builder-lib/out/util/config/config'
import { load } from 'js-yaml'
import { describe, expect, test } from 'vitest'
import { configuration } from '../../../scripts/dist.mjs'
import { workspace } from '../cli/lacuna'

test('electron-builder accepts the settings of every system, and Windows needs no administrator', async () => {
  const settings = configuration({ official: true, version: '45.0.0', folder: 'runtime' }, 'dist')
  const validate = (more) => validateConfiguration({ ...settings, ...more }, { isEnabled: false })
  await validate({})
  await expect(validate({ nsis: { perUser: true } })).rejects.toThrow(/nsis/)
  expect(settings.nsis.perMachine || settings.nsis.selectPerMachineByDefault).toBeFalsy()
  expect(settings.mac.target.arch).toBe('universal')
})

describe.runIf(process.platform === 'linux')('the AppImage’s launcher', () => {
  const { folder, save } = workspace()
  function launch(namespaces: boolean, ...words: string[]) {
    cpSync('resources/linux/AppRun', join(folder, 'AppRun'))
    const programs = { lacuna: 'printf "[%s]" "$@"', unshare: String(namespaces), zenity: 'echo "shown: $5"' }
    for (const [name, line] of Object.entries(programs))
      chmodSync(join(folder, save(name, `#!/bin/sh\n${line}\n`)), 0o755)
    return spawnSync(join(folder, 'AppRun'), words, { env: { PATH: `${folder}:/usr/bin:/bin` }, encoding: 'utf8' })
  }

  test('passes on its arguments and no others', () => {
    expect(launch(true, 'my study.lacuna').stdout).toBe('[my study.lacuna]')
  })

  test('says what to do, and starts nothing, where there can be no sandbox', () => {
    expect(launch(false)).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/^shown: .*Install the \.deb.*\n$/),
    })
  })
})

describe('the workflow', () => {
  const { jobs } = load(readFileSync('.github/workflows/installers.yml', 'utf8'))
  const linesOf = (job) => job.steps.map(({ run, uses }) => run ?? uses).join('\n')

  test('calls only scripts and actions that exist', () => {
    const { scripts } = JSON.parse(readFileSync('package.json', 'utf8'))
    const lines = Object.values(jobs).map(linesOf).join('\n')
    expect(Object.keys(scripts)).toEqual(expect.arrayContaining(lines.match(/(?<=npm run )\S+/g)))
    expect(lines.match(/^\.\/\S+/gm).filter((action) => !existsSync(`${action}/action.yml`))).toEqual([])
  })

  test('keeps the installers whatever the tests say, and drafts a release only when all have passed', () => {
    expect(linesOf(jobs.build)).toMatch(/npm run dist[^]*upload-artifact/)
    expect([jobs.build.needs, /npm (run )?test/.test(linesOf(jobs.build))]).toEqual([undefined, false])
    expect(jobs.release.needs).toEqual(Object.keys(jobs).filter((name) => name !== 'release'))
    expect(linesOf(jobs.release)).toMatch(/gh release create .*--draft .*SHA256SUMS/)
  })
})
