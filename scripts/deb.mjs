// electron-builder's own deb target downloads its tools, and electron-installer-debian stops `npm ci` on Windows.
import { chmodSync, cpSync, lstatSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { repository, run } from './commands.mjs'
import { electronLibraries } from './install.mjs'

/** Files of the repository, by their place under /usr. */
const furtherFiles = {
  'bin/lacuna': 'resources/linux/lacuna.sh',
  'lib/lacuna/cli': 'out/main',
  'share/applications/lacuna.desktop': 'resources/linux/lacuna.desktop',
  'share/mime/packages/lacuna.xml': 'resources/linux/lacuna.xml',
  'share/icons/hicolor/512x512/apps/lacuna.png': 'resources/icon.png',
  'share/icons/hicolor/scalable/apps/lacuna.svg': 'resources/icon.svg',
  'share/icons/hicolor/scalable/mimetypes/application-x-lacuna.svg': 'resources/icon.svg',
  'share/doc/lacuna/copyright': 'LICENSE',
  'share/doc/lacuna/third-party-licences.txt': 'out/third-party-licences.txt',
}

/**
 * Lets every user read and only root write, whatever the umask of the build.
 * @param {string} path
 * @returns {number} the installed size in KiB, counted as in Debian Policy 5.6.20
 */
function setModes(path) {
  const status = lstatSync(path)
  chmodSync(path, status.mode & 0o100 ? 0o755 : 0o644)
  if (!status.isDirectory()) return Math.ceil(status.size / 1024)
  return readdirSync(path).reduce((size, name) => size + setModes(join(path, name)), 1)
}

/**
 * @param {object} parts
 * @param {string} parts.unpacked the app with its runtime
 * @param {string} parts.output
 * @param {import('./runtime.mjs').Runtime} parts.runtime
 * @param {{ version: string, author: string, description: string }} parts.manifest
 * @returns {string} the package's path
 */
export function buildDeb({ unpacked, output, runtime, manifest }) {
  // "~" sorts first, so that apt takes the release for an upgrade of a beta or of a test.
  const version = manifest.version.replaceAll('-', '~') + (runtime.official ? '' : '~test')
  const architecture = process.arch === 'x64' ? 'amd64' : process.arch
  const details = runtime.official
    ? 'Open a spreadsheet, fill in a form, and export a report with its plots.'
    : `For tests only: built on a third party's copy of the outdated Electron ${runtime.version}.`
  const root = mkdtempSync(join(output, 'deb-'))
  try {
    const usr = join(root, 'usr')
    cpSync(unpacked, join(usr, 'lib/lacuna'), { recursive: true })
    for (const [to, from] of Object.entries(furtherFiles))
      cpSync(join(repository, from), join(usr, to), { recursive: true })
    mkdirSync(join(root, 'DEBIAN'))
    const control = {
      Package: 'lacuna',
      Version: version,
      Section: 'science',
      Priority: 'optional',
      Architecture: architecture,
      Depends: [...electronLibraries, 'xdg-utils'].join(', '),
      Recommends: 'nodejs (>= 18)',
      'Installed-Size': setModes(root),
      Maintainer: manifest.author,
      Description: `${manifest.description}\n ${details}`,
    }
    const lines = Object.entries(control).map(([field, value]) => `${field}: ${value}\n`)
    writeFileSync(join(root, 'DEBIAN/control'), lines.join(''))
    chmodSync(join(usr, 'bin/lacuna'), 0o755)
    // Where users may not make namespaces, Chromium's sandbox needs this helper to run as root.
    chmodSync(join(usr, 'lib/lacuna/chrome-sandbox'), 0o4755)

    const path = join(output, `lacuna_${version}_${architecture}.deb`)
    run(['dpkg-deb', '--root-owner-group', runtime.official ? '-Zxz' : '-Zgzip', '--build', root, path])
    return path
  } finally {
    rmSync(root, { recursive: true })
  }
}
