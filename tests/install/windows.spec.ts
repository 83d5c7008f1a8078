import { spawnSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from '../e2e/app'
import { expectWorks } from './installed-app'
import { given, installer } from './installers'
import { inScratchFolder, run } from './system'

const fileType = 'Software\\Classes\\Lacuna project\\shell\\open\\command'
const isRegistered = (hive: string) => spawnSync('reg', ['query', `${hive}\\${fileType}`]).status === 0

test('the Windows installer installs for one user, with the file type, and the app fits an example', () =>
  inScratchFolder(async (home) => {
    test.skip(process.platform !== 'win32' || !given, 'it needs Windows, and an installer in LACUNA_INSTALLERS')
    const folder = join(process.env.LOCALAPPDATA, 'Programs', 'Lacuna')
    test.skip(existsSync(folder) || isRegistered('HKLM'), 'a Lacuna is already installed, and is left alone')
    // No switch says for whom, so this is what a user gets by pressing Next.
    run([installer('.exe'), '/S'])
    try {
      expect([isRegistered('HKCU'), isRegistered('HKLM')]).toEqual([true, false])
      await expectWorks(join(folder, 'Lacuna.exe'), home)
    } finally {
      run([join(folder, 'Uninstall Lacuna.exe'), '/S', '/currentuser'])
    }
    // The uninstaller returns at once, and works from a copy of itself.
    await expect
      .poll(() => [existsSync(join(folder, 'Lacuna.exe')), isRegistered('HKCU')], { timeout: 120_000 })
      .toEqual([false, false])
  }))
