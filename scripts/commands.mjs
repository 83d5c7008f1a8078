import { spawnSync } from 'node:child_process'
import { existsSync, readFileSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { fileURLToPath } from 'node:url'

/** @typedef {import('node:child_process').SpawnSyncOptions} Options */

export const repository = fileURLToPath(new URL('..', import.meta.url))
export const isRoot = process.getuid?.() === 0

/** A failure whose message says all there is to say, so that no stack is printed. */
export class SetupError extends Error {}

/**
 * Runs a program in the repository, showing its output.
 * @param {string[]} command
 * @param {Options} [options]
 */
export function run([program, ...args], options = {}) {
  const { status, signal, error } = spawnSync(program, args, { cwd: repository, stdio: 'inherit', ...options })
  if (error) throw new SetupError(`Could not run ${program}: ${error.message}`)
  if (status !== 0) throw new SetupError(`${[program, ...args].join(' ')} ended with ${signal ?? `status ${status}`}`)
}

/**
 * Windows has npm only as a batch file, which needs a shell, and a shell takes one line.
 * @param {string[]} args words that a shell leaves as they are
 * @param {Options} [options]
 */
export function npm(args, options = {}) {
  if (process.platform === 'win32') run([`npm ${args.join(' ')}`], { shell: true, ...options })
  else run(['npm', ...args], options)
}

/** @param {string} program */
export function findOnPath(program) {
  return (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, program))
    .find(existsSync)
}

/**
 * The command that runs an installed package's program with no shell, so that arguments arrive as they were typed.
 * @param {string} packageName
 * @param {string} [program]
 * @returns {string[]}
 */
export function tool(packageName, program = packageName) {
  const folder = join(repository, 'node_modules', packageName)
  const { bin } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'))
  return [process.execPath, join(folder, bin[program])]
}
