import { chmodSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from '../e2e/app'
import { expectWorks } from './installed-app'
import { given, installer, linuxObstacle } from './installers'
import { inScratchFolder, run } from './system'

test('the AppImage fits an example, and never turns the sandbox off', () =>
  inScratchFolder(async (home) => {
    test.skip(linuxObstacle() !== undefined, linuxObstacle())
    const image = installer('.AppImage')
    chmodSync(image, 0o755)
    run(given ? [image, '--appimage-extract'] : ['unsquashfs', image], { cwd: home })
    const unpacked = join(home, 'squashfs-root')
    expect(readFileSync(join(unpacked, 'lacuna.desktop'), 'utf8')).toMatch(/^Exec=AppRun %U$/m)
    expect(readFileSync(join(unpacked, 'AppRun'))).toEqual(readFileSync('resources/linux/AppRun'))
    await expectWorks(join(unpacked, 'AppRun'), home)
  }))
