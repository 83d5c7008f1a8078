import { execFileSync, execSync } from 'node:child_process'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { example, expect } from '../e2e/app'

/** The environment of a user's shell, without what `npm test` adds to it. */
export const shellEnvironment = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(npm_(?!config_(registry|cache)$)|INIT_CWD$)/.test(name)),
)

export function run(command: string[], options = {}) {
  const settings = { env: shellEnvironment, stdio: 'pipe', timeout: 500_000, ...options, encoding: 'utf8' } as const
  // A batch file needs a shell, which takes one line. Its own name in quotes would make npm.cmd mistake its folder.
  if (process.platform === 'win32' && /^npm$|\.cmd$/.test(command[0]))
    return execSync(command.map((word) => (/^[\w-]+$/.test(word) ? word : `"${word}"`)).join(' '), settings)
  return execFileSync(command[0], command.slice(1), settings)
}

export const scratchFolder = () => mkdtempSync(join(tmpdir(), 'lacuna-install-'))

export async function inScratchFolder(work: (folder: string) => unknown) {
  const folder = scratchFolder()
  try {
    await work(folder)
  } finally {
    // Windows holds a program's files for a moment after it ends.
    rmSync(folder, { recursive: true, force: true, maxRetries: 20 })
  }
}

export function expectCommandFits(program: string, folder: string) {
  const analysis = { model: 'mixed', data: example('sleepstudy.csv'), formula: 'Reaction ~ Days + (Days | Subject)' }
  writeFileSync(join(folder, 'sleep.json'), JSON.stringify(analysis))
  // lme4 1.1 gives 251.4051 (6.8246) and 10.4673 (1.5458).
  expect(run([program, 'fit', 'sleep.json'], { cwd: folder })).toMatch(/251\.4\d*\s+6\.82[^]*10\.4[67]\d*\s+1\.5[45]/)
}
