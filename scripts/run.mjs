// The entry of the npm scripts. It needs nothing but Node, since it is what installs the rest.
import { existsSync, readdirSync } from 'node:fs'
import { basename, join, resolve } from 'node:path'
import { parseArgs } from 'node:util'
import { isRoot, npm, repository, run, SetupError, tool } from './commands.mjs'
import { hasDisplay, installNodePackages, installSystemPackages, undoLinkToClone } from './install.mjs'
import { checkNode, findElectronNode } from './node-version.mjs'
import { findRuntime, launchOptions } from './runtime.mjs'
import { checkSandbox } from './sandbox.mjs'

/** @param {import('./install.mjs').Purpose} purpose */
async function setUp(purpose) {
  checkNode()
  installNodePackages()
  const runtime = await findRuntime()
  installSystemPackages(runtime.executablePath, purpose)
  if (purpose === 'run') checkSandbox(runtime.executablePath)
  return runtime
}

function build() {
  npm(['run', '--silent', 'build'])
}

function onDisplay() {
  return hasDisplay() ? [] : ['xvfb-run', '--auto-servernum', '--server-args=-screen 0 1920x1200x24']
}

const suites = {
  e2e: 'tests/playwright.config.ts',
  installed: 'tests/install/playwright.config.ts',
  print: 'tests/print/playwright.config.ts',
}

/**
 * @param {string} suite
 * @param {string[]} args
 */
function playwright(suite, args) {
  run([...onDisplay(), ...tool('@playwright/test', 'playwright'), 'test', '--config', suite, ...args])
}

/** @param {string[]} args */
function distChoices(args) {
  try {
    return parseArgs({
      args,
      options: { 'allow-fallback': { type: 'boolean' }, 'deb-only': { type: 'boolean' }, out: { type: 'string' } },
    }).values
  } catch {
    throw new SetupError('Usage: npm run dist -- [--allow-fallback] [--deb-only] [--out <folder>]')
  }
}

/** @type {Record<string, (args: string[]) => Promise<unknown>>} */
const commands = {
  setup: () => setUp('test'),

  async start(further) {
    const { executablePath, args, env } = launchOptions(await setUp('run'), repository)
    build()
    if (!hasDisplay()) throw new SetupError('Lacuna is built, but there is no display to open its window on.')
    // Files named on the command line are relative to where npm was called.
    run([executablePath, ...args, ...further], { env, cwd: process.env.INIT_CWD ?? process.cwd() })
  },

  async dev(further) {
    const runtime = await setUp('run')
    const env = {
      ...launchOptions(runtime, repository).env,
      ELECTRON_EXEC_PATH: runtime.executablePath,
      ELECTRON_MAJOR_VER: runtime.version.split('.')[0],
      NO_SANDBOX: isRoot ? '1' : undefined,
    }
    run([...tool('electron-vite'), 'dev', ...further], { env })
  },

  async test() {
    await setUp('test')
    build()
    npm(['run', '--silent', 'test:unit'])
    playwright(suites.e2e, [])
    playwright(suites.installed, [])
  },

  async e2e(further) {
    await setUp('test')
    build()
    playwright(suites.e2e, further)
  },

  async installed(further) {
    await setUp('test')
    playwright(suites.installed, further)
  },

  // The two halves of the official Electron, for machines that test on the fallback.
  async newer() {
    await setUp('print')
    build()
    const [node, [, vitest]] = [findElectronNode(), tool('vitest')]
    run([node, '--version'])
    run([node, vitest, 'run', '--config', 'tests/vitest.config.mts'])
    const [, runner] = tool('@playwright/test', 'playwright')
    run([node, runner, 'test', '--config', suites.print])
  },

  // npm calls this before it packs the checkout or installs it from git, but also after it installs packages.
  async prepare() {
    if (process.env.npm_command === 'ci' || process.env.npm_config_package_lock_only) return
    checkNode()
    if (!existsSync(join(repository, 'node_modules', 'electron-vite'))) installNodePackages()
    build()
    undoLinkToClone()
  },

  async dist(args) {
    const choices = distChoices(args)
    const runtime = await setUp('package')
    if (!runtime.official && !choices['allow-fallback'])
      throw new SetupError(
        'A release needs the official Electron. For a test package on the fallback: npm run dist -- --allow-fallback',
      )
    build()
    const { buildInstallers } = await import('./dist.mjs')
    const output = choices.out ? resolve(process.env.INIT_CWD ?? '', choices.out) : join(repository, 'dist')
    await buildInstallers(runtime, output, { debOnly: Boolean(choices['deb-only']) })
  },

  async bench(names) {
    await setUp('test')
    build()
    const folder = join(repository, 'tests', 'bench')
    const known = readdirSync(folder).flatMap((file) => (file.endsWith('.ts') ? [basename(file, '.ts')] : []))
    const unknown = names.find((name) => !known.includes(name))
    if (unknown) throw new SetupError(`There is no benchmark "${unknown}". Choose from: ${known.join(', ')}.`)
    for (const name of names.length > 0 ? names : known) {
      console.log(`\n${name}`)
      // A process each, so that none sets another's peak of memory.
      run([...onDisplay(), process.execPath, 'scripts/bench.mjs', join(folder, `${name}.ts`)])
    }
  },
}

const [command, ...further] = process.argv.slice(2)
try {
  if (!Object.hasOwn(commands, command))
    throw new SetupError(`Usage: node scripts/run.mjs ${Object.keys(commands).join('|')} [arguments]`)
  await commands[command](further)
} catch (error) {
  if (!(error instanceof SetupError)) throw error
  console.error(error.message)
  process.exitCode = 1
}
