import { spawnSync } from 'node:child_process'
import { existsSync, lstatSync, mkdirSync, realpathSync, statSync, unlinkSync } from 'node:fs'
import { basename, join } from 'node:path'
import { findOnPath, isRoot, npm, repository, run, SetupError } from './commands.mjs'

// Newer releases of Debian and Ubuntu add "t64" to the names of some libraries.
export const electronLibraries = [
  'libgtk-3-0t64 | libgtk-3-0',
  'libasound2t64 | libasound2',
  'libnss3',
  'libgbm1',
  'libdrm2',
  'libxss1',
  'libxtst6',
]

/** @typedef {'run' | 'test' | 'print' | 'package'} Purpose */

/** A linked node_modules belongs to another checkout, and `npm ci` would empty it. */
export function installNodePackages() {
  const modules = join(repository, 'node_modules')
  if (lstatSync(modules, { throwIfNoEntry: false })?.isSymbolicLink()) return
  const installed = statSync(join(modules, '.package-lock.json'), { throwIfNoEntry: false })
  if (installed && installed.mtimeMs >= statSync(join(repository, 'package-lock.json')).mtimeMs) return
  npm(['ci', '--include=dev', '--no-audit', '--no-fund', '--global=false'])
}

/**
 * Under `npm install --global <git URL>`, the npm that should fill the temporary clone inherits "--global", and links
 * the clone into the package's place instead. The package would be unpacked through that link and deleted with the clone.
 */
export function undoLinkToClone() {
  const { npm_config_global_prefix: prefix, _PACOTE_NO_PREPARE_: isInnerNpm } = process.env
  if (!prefix || isInnerNpm || !basename(repository).startsWith('git-clone')) return
  const place = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', 'lacuna')
  if (!existsSync(place) || realpathSync(place) !== realpathSync(repository)) return
  unlinkSync(place)
  mkdirSync(place)
}

export function hasDisplay() {
  return process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY)
}

/**
 * @param {string} executablePath
 * @param {Purpose} purpose
 * @returns {string[]} Debian dependencies, with "|" between alternatives
 */
function missingSystemPackages(executablePath, purpose) {
  const forTests = purpose === 'test' || purpose === 'print'
  const missing = []
  if (spawnSync('ldd', [executablePath], { encoding: 'utf8' }).stdout?.includes('not found'))
    missing.push(...electronLibraries)
  if (!existsSync('/usr/share/fonts')) missing.push('fonts-liberation')
  if (forTests && !findOnPath('pdftotext')) missing.push('poppler-utils')
  if (forTests && !hasDisplay() && !(findOnPath('xvfb-run') && findOnPath('xauth'))) missing.push('xvfb', 'xauth')
  // Only root runs the tests that build the .deb and the AppImage.
  const testsDeb = forTests && isRoot && findOnPath('apt-get')
  if (purpose === 'package' && !findOnPath('dpkg-deb')) missing.push('dpkg')
  if (forTests && !findOnPath('xdotool')) missing.push('xdotool')
  if (testsDeb && !findOnPath('mksquashfs')) missing.push('squashfs-tools')
  if (purpose === 'print' && !findOnPath('chromium')) missing.push('chromium')
  if (forTests && !findOnPath('git')) missing.push('git')
  return missing
}

/**
 * Installs what Electron, and perhaps the tests or the packaging, need from the system, or says how to.
 * @param {string} executablePath
 * @param {Purpose} purpose
 */
export function installSystemPackages(executablePath, purpose) {
  if (process.platform !== 'linux') return
  const missing = missingSystemPackages(executablePath, purpose).join(', ')
  if (!missing) return
  if (!findOnPath('apt-get'))
    throw new SetupError(`Install your system's equivalents of these Debian packages, then try again: ${missing}`)
  const satisfy = ['apt-get', 'satisfy', '--yes', '--no-install-recommends']
  if (!isRoot) {
    const command = `sudo apt-get update && sudo ${satisfy.join(' ')} '${missing}'`
    throw new SetupError(`Some system packages are missing. Run this, then try again:\n\n  ${command}\n`)
  }
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' }
  run(['apt-get', 'update'], { env })
  run([...satisfy, missing], { env })
}
