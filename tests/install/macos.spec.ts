import { join } from 'node:path'
import { expect, test } from '../e2e/app'
import { expectWorks } from './installed-app'
import { given, installer } from './installers'
import { inScratchFolder, run } from './system'

test('the dmg holds a validly signed app for both processors, which fits an example', () =>
  inScratchFolder(async (home) => {
    test.skip(process.platform !== 'darwin' || !given, 'it needs macOS, and a dmg in LACUNA_INSTALLERS')
    const [volume, bundle] = [join(home, 'volume'), join(home, 'Lacuna.app')]
    run(['hdiutil', 'attach', installer('.dmg'), '-nobrowse', '-readonly', '-mountpoint', volume])
    try {
      run(['ditto', join(volume, 'Lacuna.app'), bundle])
    } finally {
      run(['hdiutil', 'detach', '-force', volume])
    }
    const program = join(bundle, 'Contents/MacOS/Lacuna')
    expect(run(['lipo', '-archs', program]).trim().split(' ').sort()).toEqual(['arm64', 'x86_64'])
    run(['codesign', '--verify', '--deep', bundle])
    const types = [
      'plutil',
      '-extract',
      'CFBundleDocumentTypes',
      'json',
      '-o',
      '-',
      join(bundle, 'Contents/Info.plist'),
    ]
    expect(JSON.parse(run(types))[0].CFBundleTypeExtensions).toEqual(['lacuna'])
    await expectWorks(program, home)
  }))
