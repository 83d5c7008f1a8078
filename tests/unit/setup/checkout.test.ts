import { execFileSync } from 'node:child_process'
import { cpSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { workspace } from '../cli/lacuna'

const { folder, save } = workspace()
const paths = ['src', 'tests', 'scripts', 'docs', 'resources'].flatMap((top) =>
  readdirSync(top, { recursive: true, encoding: 'utf8' }).map((path) => `${top}/${path.replaceAll('\\', '/')}`),
)

// Git for Windows sets core.autocrlf.
test('a checkout that asks for CRLF line ends gets the same bytes', () => {
  const samples = ['.ci/run', 'package.json', 'docs/reports.md', 'resources/icon.png', 'resources/examples/abo.csv']
  for (const path of ['.gitattributes', ...samples]) cpSync(path, join(folder, path))
  samples.push(save('tests/data/windows.csv', 'a\r\n1\r\n'), save('tests/data/unix.csv', 'a\n1\n'))
  for (const words of ['init', 'add .', 'checkout-index --all --prefix=copy/'])
    execFileSync('git', ['-c', 'core.autocrlf=true', ...words.split(' ')], { cwd: folder, stdio: 'pipe' })
  const isChanged = (path) => !readFileSync(join(folder, 'copy', path)).equals(readFileSync(join(folder, path)))
  expect(samples.filter(isChanged)).toEqual([])
})

test('every path can exist on Windows and macOS', () => {
  const forbidden = /[<>:"|?*]|[ .]$|\/(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$)/i
  expect(paths.filter((path) => forbidden.test(path) || path.length > 120)).toEqual([])
  // An import of "Job.svelte" would find "job.svelte.ts" where case is ignored.
  const names = paths.map(
    (path) => path.replace(/\.ts$/, '').toLowerCase() + (/\.svelte/.test(path) ? '' : path.slice(-3)),
  )
  expect(names.filter((name, index) => names.indexOf(name) !== index)).toEqual([])
})
