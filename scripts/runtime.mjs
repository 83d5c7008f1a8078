import { spawnSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { isRoot, repository, SetupError } from './commands.mjs'
import { fallbackRuntime } from './fallback.mjs'

/** @typedef {{ executablePath: string, official: boolean, folder: string, version: string }} Runtime */

/** @type {Runtime | undefined} */
let found

/** How @electron/get reports no connection, a refusal by the server, and a connection that breaks. */
const downloadFailure = /^(?:TypeError: (fetch failed|terminated)|HTTPError: (Response code \d+.*))/m

/**
 * Runs Electron's installer, which returns at once when the binary is already there.
 * @param {string} home the folder of the electron package
 * @param {NodeJS.ProcessEnv} [env]
 * @returns {string | undefined} why the download failed, if it did. Any other fault is thrown.
 */
export function installElectron(home, env) {
  const { status, signal, error, stderr } = spawnSync(process.execPath, [join(home, 'install.js')], {
    env,
    encoding: 'utf8',
  })
  if (status === 0) return undefined
  const [, broken, refused] = downloadFailure.exec(stderr ?? '') ?? []
  if (broken ?? refused) return broken ?? refused
  const cause = error?.message ?? (stderr.trim() || `It ended with ${signal ?? `status ${status}`}.`)
  throw new SetupError(`Electron's installer failed:\n\n${cause}\n`)
}

/** @returns {Runtime} */
function chooseRuntime() {
  const home = join(repository, 'node_modules', 'electron')
  const failure = installElectron(home)
  if (failure) return fallbackRuntime(failure)
  const folder = join(home, 'dist')
  const { version } = JSON.parse(readFileSync(join(home, 'package.json'), 'utf8'))
  return { executablePath: join(folder, readFileSync(join(home, 'path.txt'), 'utf8')), official: true, folder, version }
}

/**
 * The official Electron, downloaded if need be, or the fallback when the download itself fails.
 * @returns {Promise<Runtime>}
 */
export async function findRuntime() {
  return (found ??= chooseRuntime())
}

/**
 * How to start an app. On either runtime its folder is among the arguments and `process.defaultApp` is true.
 * @param {Runtime} runtime
 * @param {string} appFolder the folder that holds the app's package.json
 * @returns {{ executablePath: string, args: string[], env: Record<string, string> }}
 */
export function launchOptions({ executablePath }, appFolder) {
  const folder = resolve(appFolder)
  /** @type {Record<string, string>} */
  const env = { ...process.env, LACUNA_APP: folder }
  // Editors built on Electron set this in their terminals, and it would turn the runtime into plain Node.
  delete env.ELECTRON_RUN_AS_NODE
  // Chromium refuses to start as root with its sandbox on.
  return { executablePath, args: isRoot ? [folder, '--no-sandbox'] : [folder], env }
}
