import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { utils, write } from '@e965/xlsx'
import { expect, test } from 'vitest'
import { version } from '../../../src/engine/result/version'
import { aboAnalysis } from '../report/samples'
import { workspace } from './lacuna'

const { folder, save, run, json } = workspace()
const counts = 'type,n\nA,47\nB,38\nAB,8\nO,54\n'
save('study/blood.csv', counts)
const analysisFile = (name: string, changes = {}) =>
  save(`study/${name}.json`, { ...aboAnalysis, data: 'blood.csv', ...changes })
const abo = analysisFile('abo')
const saved = (name: string) => readFileSync(join(folder, name), 'utf8')

test('fit finds the data beside the analysis, and gives the textbook figures', () => {
  const result = json('fit', abo)
  expect(result).toMatchObject({ status: 0, converged: true, observations: 147, warnings: [] })
  expect(result.logLikelihood).toBeCloseTo(-182.9029, 4)
  expect(result.seconds.read).toBeGreaterThan(0)
  expect(run('fit', abo)).toMatchObject({ status: 0, stderr: '', stdout: expect.stringContaining('−182.9029') })
})

test('--data replaces the file, and the result records it', () => {
  const result = json('fit', abo, '--data', save('other.csv', counts.replace('47', '50')))
  expect(result).toMatchObject({ observations: 150, analysis: { data: 'other.csv' } })
})

test('the import key is obeyed, and doubts in reading reach the result', () => {
  save('study/ragged.csv', `${counts}O,1,extra\n`)
  expect(json('fit', analysisFile('ragged', { data: 'ragged.csv' })).warnings).not.toEqual([])
  expect(json('fit', analysisFile('skipped', { data: 'ragged.csv', import: { skipRows: [6] } })).observations).toBe(147)
})

test('--out takes its format from the extension', () => {
  for (const out of ['fit.html', 'fit.csv', 'fit.json'])
    expect(run('fit', abo, '--out', out)).toMatchObject({ status: 0, stdout: '' })
  expect(saved('fit.html')).toMatch(/^<!doctype html>[^]*<svg/)
  expect(saved('fit.csv')).toContain(String(JSON.parse(saved('fit.json')).logLikelihood))
})

test('a CSV file has the byte-order mark that Excel needs, and standard output has none', () => {
  for (const words of [
    ['--format', 'csv'],
    ['--table', 'fit'],
  ]) {
    run('fit', abo, ...words, '--out', 'marked.csv')
    const { stdout } = run('fit', abo, ...words)
    expect(stdout).toMatch(/^\w/)
    expect(saved('marked.csv')).toBe(`\uFEFF${stdout}`)
  }
})

test('--table writes plain CSV, with warnings on standard error', () => {
  const { stdout, stderr } = run(
    'fit',
    analysisFile('short', { fit: { maxIterations: 1 } }),
    '--table',
    'fit',
    '--semicolons',
  )
  expect(stdout).toMatch(/^logLikelihood;parameters;[^\n]*\n-18\d,\d+;2;147;[^\n]*\n$/)
  expect(stderr).toContain('did not converge')
  expect(run('fit', abo, '--table', 'fits')).toMatchObject({ status: 2, stderr: expect.stringContaining('“fit”') })
})

test('an analysis saved by a Windows editor is read', () => {
  const text = `\ufeff${saved(abo)}`
  for (const encoding of ['utf8', 'utf16le'] as const)
    expect(json('fit', save('study/marked.json', Buffer.from(text, encoding))).status).toBe(0)
})

test.each([
  ['cannot-read', 'does not exist', ['fit', 'absent.json']],
  ['cannot-read', 'is a folder', ['inspect', 'study']],
  ['cannot-read', 'absent.csv', ['fit', analysisFile('lost', { data: 'absent.csv' })]],
  ['bad-analysis', 'line 3', ['fit', save('broken.json', '{\n"model": "alleles"\n"data": "x"}')]],
  ['bad-analysis', 'names the data file', ['fit', 'study/blood.csv']],
  ['bad-analysis', 'one JSON object', ['fit', save('list.json', [])]],
  ['no-data', '--data', ['fit', analysisFile('bare', { data: undefined })]],
  ['unknown-key', '“sheet”', ['fit', analysisFile('misspelt', { import: { shet: 'a' } })]],
  ['usage', '--rows', ['fit', abo, '--rowz']],
  ['usage', 'analysis.json', ['fit']],
  ['cannot-write', 'folder does not exist', ['fit', abo, '--out', 'absent/fit.json']],
  ['cannot-write', 'being read', ['fit', abo, '--out', 'study/blood.csv']],
  ['cannot-write', '.pdf', ['fit', abo, '--out', 'fit.pdf']],
  ['not-comparable', 'at least two', ['compare', abo]],
])('%s: %s', (code, words, command) => {
  expect(json(...command)).toMatchObject({ status: 2, error: { code, message: expect.stringContaining(words) } })
  expect(saved('study/blood.csv')).toBe(counts)
})

test('without JSON a refusal goes to standard error alone', () => {
  expect(run('fit', 'absent.json')).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(/^lacuna: .*absent.json.*\n$/),
  })
})

test('inspect describes a chosen sheet', () => {
  const book = utils.book_new(utils.aoa_to_sheet([['x'], [1]]), 'First')
  utils.book_append_sheet(book, utils.aoa_to_sheet([['y'], [2], [3]]), 'Second')
  const file = save('book.xlsx', write(book, { type: 'buffer' }))
  expect(json('inspect', file, '--sheet', 'Second')).toMatchObject({
    rows: 2,
    columns: [{ name: 'y', type: 'number', missing: 0, first: [2, 3], sum: 5 }],
  })
  expect(run('inspect', file, '--sheet', 'Second').stdout).toMatch(/y +number +0 +2, 3/)
})

test('a large output passes whole through a pipe', () => {
  const names = Array.from({ length: 8000 }, (_, at) => `column ${at}`)
  expect(json('inspect', save('wide.csv', `${names}\n${[...names.keys()]}\n`)).columns).toHaveLength(8000)
})

test('--version, --help and schema', () => {
  expect(run('--version')).toMatchObject({ status: 0, stdout: `${version}\n` })
  expect(run('--help')).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/fit[^]*inspect[^]*compare[^]*schema/),
  })
  expect(run()).toMatchObject({ status: 2, stderr: expect.stringContaining('Usage') })
  expect(JSON.parse(run('schema').stdout).anyOf.map(({ properties }) => properties.model.const)).toContain('alleles')
})

const sleep = {
  model: 'mixed',
  criterion: 'ML',
  data: join(import.meta.dirname, '../../../resources/examples/sleepstudy.csv'),
}
const slopes = save('slopes.json', { ...sleep, formula: 'Reaction ~ Days + (Days | Subject)' })

test('compare gives the likelihood-ratio test of lme4’s anova', () => {
  const intercepts = save('intercepts.json', { ...sleep, formula: 'Reaction ~ Days + (1 | Subject)' })
  const { tests } = json('compare', slopes, intercepts)
  expect(tests).toMatchObject([{ name: 'slopes against intercepts', df: 2, statistic: expect.closeTo(42.139, 3) }])
  expect(run('compare', slopes, intercepts).stdout).toMatch(/conservative[^]*42\.14 +2 +< 0\.001/)
})

test('--rows adds the tables with a row per observation', () => {
  const lengths = (...words: string[]) => json('fit', slopes, ...words).tables.map(({ rows }) => rows.length)
  expect(lengths()).not.toContain(180)
  expect(lengths('--rows')).toContain(180)
})
