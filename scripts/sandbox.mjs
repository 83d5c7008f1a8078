import { spawnSync } from 'node:child_process'
import { statSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { isRoot, SetupError } from './commands.mjs'

/**
 * On Linux, Chromium's sandbox needs user namespaces or a setuid helper. Ubuntu 24.04 denies the first to programs that
 * it does not know, and npm cannot make the second. The runtime itself is asked, since the rules differ by program.
 * @param {string} executablePath
 */
export function checkSandbox(executablePath) {
  if (process.platform !== 'linux' || isRoot) return
  const helper = join(dirname(executablePath), 'chrome-sandbox')
  const { uid, mode } = statSync(helper)
  if (uid === 0 && mode & 0o4000) return
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined, LACUNA_APP: undefined }
  const { stderr } = spawnSync(executablePath, ['--version'], { env, encoding: 'utf8', timeout: 20_000 })
  if (!/SUID sandbox helper|No usable sandbox/.test(stderr)) return
  const word = `'${helper.replaceAll("'", "'\\''")}'`
  throw new SetupError(
    "This system lets Chromium's sandbox work only through a helper that root owns. Run this, then try again:\n\n" +
      `  sudo chown root ${word} && sudo chmod 4755 ${word}\n\n` +
      'It is needed again whenever Electron is installed anew. The .deb package sets its own helper up.',
  )
}
