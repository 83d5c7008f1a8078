import { chmodSync, existsSync, mkdirSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { expect, repository } from '../e2e/app'
import { run, scratchFolder, shellEnvironment } from './system'

/** The folder of installers that were built beforehand, if any. */
export const given = process.env.LACUNA_INSTALLERS && resolve(repository, process.env.LACUNA_INSTALLERS)

/** In place of the builder's download: Debian's mksquashfs, and no program at the head of the image. */
function appImageTools(folder: string) {
  for (const name of ['runtimes', `lib/${process.arch}`]) mkdirSync(join(folder, name), { recursive: true })
  for (const name of [`runtimes/runtime-${process.arch}`, 'desktop-file-validate'])
    writeFileSync(join(folder, name), '')
  symlinkSync('/usr/bin/mksquashfs', join(folder, 'mksquashfs'))
  return folder
}

function build() {
  const folder = scratchFolder()
  process.once('exit', () => rmSync(folder, { recursive: true, force: true }))
  const env = { ...shellEnvironment, APPIMAGE_TOOLS_PATH: appImageTools(join(folder, 'tools')) }
  run(['npm', 'run', 'dist', '--', '--allow-fallback', '--out', folder], { cwd: repository, env })
  // apt reads packages as a user of its own.
  chmodSync(folder, 0o755)
  return folder
}

let built: string | undefined

/** The path of the one installer of a kind. Those of Linux are built if none were given. */
export function installer(extension: string) {
  const folder = given || (built ??= build())
  const names = readdirSync(folder).filter((name) => name.endsWith(extension))
  expect(names, `one ${extension} in ${folder}`).toHaveLength(1)
  return join(folder, names[0])
}

/** Why the packages of Linux cannot be tested on this machine. */
export function linuxObstacle() {
  if (process.platform !== 'linux' || !existsSync('/etc/debian_version'))
    return 'it needs Debian or a system derived from it'
  return process.getuid() === 0 ? undefined : 'only root can install a package'
}
