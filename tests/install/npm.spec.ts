import { cpSync, existsSync, readdirSync, rmSync } from 'node:fs'
import { join, relative } from 'node:path'
import { pathToFileURL } from 'node:url'
import { expect, repository, test } from '../e2e/app'
import { expectCommandFits, run, scratchFolder } from './system'

let scratch: string
test.beforeEach(() => (scratch = scratchFolder()))
test.afterEach(() => rmSync(scratch, { recursive: true, force: true }))

/** Installs globally, which npm gets wrong more easily than into a project, and gives the command's path. */
function install(...words: string[]) {
  const prefix = join(scratch, 'global')
  run(['npm', 'install', '--global', '--prefix', prefix, '--no-audit', '--no-fund', ...words], { cwd: scratch })
  return join(prefix, process.platform === 'win32' ? 'lacuna.cmd' : 'bin/lacuna')
}

/** A program beside the installed node_modules finds the package as a project's would. */
function expectBothWork(command: string) {
  expectCommandFits(command, scratch)
  const cwd = join(scratch, 'global', process.platform === 'win32' ? '' : 'lib')
  // Two lifetimes that add up to 2 have a rate of 1, and a log-likelihood of -2.
  const use = `Promise.all([
    fit({ model: 'lifetime', distribution: 'exponential', time: 't' }, { t: [0.5, 1.5] }),
    solveEm({ start: [1], step: ([x]) => [Math.cos(x)] }),
  ]).then(([result, { estimates }]) => console.log(result.logLikelihood.toFixed(6), estimates[0].toFixed(6)))`
  const loads = {
    module: "import { fit, solveEm } from 'lacuna'",
    commonjs: "const { fit, solveEm } = require('lacuna')",
  }
  for (const [type, load] of Object.entries(loads))
    expect(run([process.execPath, `--input-type=${type}`, '--eval', `${load};${use}`], { cwd })).toBe(
      '-2.000000 0.739085\n',
    )
  expect(existsSync(join(cwd, 'node_modules/lacuna/out/main/library.d.ts'))).toBe(true)
}

test('the command and the library work when installed from the tarball, which needs no other package', () => {
  run(['npm', 'pack', '--pack-destination', scratch], { cwd: repository })
  const tarball = join(scratch, readdirSync(scratch)[0])
  expectBothWork(install('--offline', tarball))
})

test('the command and the library work when installed from a git URL', () => {
  // A repository of its own, so that changes not yet committed are tested too.
  const source = join(scratch, 'source')
  const unversioned = ['.git', 'node_modules', 'out', 'dist', 'test-results']
  cpSync(repository, source, { recursive: true, filter: (path) => !unversioned.includes(relative(repository, path)) })
  const git = ['git', '-c', 'user.name=Test', '-c', 'user.email=test@example.invalid', '-c', 'commit.gpgsign=false']
  for (const words of [['init'], ['add', '.'], ['commit', '-m', 'Test']]) run([...git, ...words], { cwd: source })

  expectBothWork(install('--prefer-offline', `git+${pathToFileURL(source)}`))
})
