import { ESLint } from 'eslint'
import { expect, test } from 'vitest'

const eslint = new ESLint()
async function faultsOf(filePath: string, line: string) {
  const [{ messages }] = await eslint.lintText(`${line}\n`, { filePath: `src/${filePath}` })
  return messages
    .filter(({ ruleId }) => ruleId === 'lacuna/imports')
    .map(({ message }) => message)
    .join()
}

test.each([
  ['engine/em/run.ts', '../contract/problem', /em may not import contract/],
  ['engine/numeric/vector.ts', '..', /numeric may not import index/],
  ['engine/models/mixed/index.ts', '../genetics', /mixed may not import genetics/],
  ['engine/em/likelihood.ts', './maximise', /circle: likelihood.ts → maximise.ts → likelihood.ts/],
  ['engine/em/steps/stepper.ts', '../run', /circle: steps → run.ts → steps/],
  ['engine/table/table.ts', '../../files/read', /engine may not import files/],
  ['report/csv.ts', '../engine/result/result', /through its index/],
  ['engine/em/run.ts', '../numeric/vector', /^$/],
  ['report/csv.ts', '../engine', /^$/],
])('a type imported by %s from %s', async (file, source, fault) => {
  expect(await faultsOf(file, `import type { Any } from '${source}'`)).toMatch(fault)
})

test('the window may not load Node, even on demand', async () => {
  expect(await faultsOf('renderer/main.ts', "await import('node:fs')")).toBe('renderer may not import node')
})
