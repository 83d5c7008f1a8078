import { describe, expect, test } from 'vitest'
import { tableOfCases } from '../../../src/engine/formula/cases'
import { buildDesign } from '../../../src/engine/formula/design'
import { evaluate } from '../../../src/engine/formula/evaluate'
import { parseExpression } from '../../../src/engine/formula/parse'
import { parseTerms } from '../../../src/engine/formula/terms'
import { cellOf, type Table } from '../../../src/engine/table/table'
import { tableOf } from '../engine/fitting'

const table = await tableOf('x,a,b\n1,p,u\n2,q,u\n4,r,u\n8,p,v\n3,q,v\n5,r,v')
const allRows = (source: Table) => Int32Array.from(source.fileRows.keys())
const design = (text: string, source = table, references = {}) =>
  buildDesign(parseTerms(text, source), source, allRows(source), new Map(Object.entries(references)))
const namesOf = ({ coefficients }: ReturnType<typeof design>) => coefficients.map(({ name }) => name).join(' ')
const near = (...values: number[]) => values.map((value) => expect.closeTo(value, 9))
const casesOf = (values: object) => tableOfCases(table, [new Map(Object.entries(values))])

// The columns of R's model.matrix, from ../engine/references.R.
test.each([
  ['a*b', '(Intercept) a[q] a[r] b[v] a[q]:b[v] a[r]:b[v]'],
  ['0 + a + b', 'a[p] a[q] a[r] b[v]'],
  ['a:b', '(Intercept) a[p]:b[u] a[q]:b[u] a[r]:b[u] a[p]:b[v] a[q]:b[v] a[r]:b[v]'],
  ['a/b', '(Intercept) a[q] a[r] a[p]:b[v] a[q]:b[v] a[r]:b[v]'],
  ['x:a', '(Intercept) x:a[p] x:a[q] x:a[r]'],
  ['x + x:a', '(Intercept) x x:a[q] x:a[r]'],
  ['0 + x + a:b + a', 'x a[p] a[q] a[r] a[p]:b[v] a[q]:b[v] a[r]:b[v]'],
  ['b:a + a', '(Intercept) a[q] a[r] b[v]:a[p] b[v]:a[q] b[v]:a[r]'],
  ['x:a + b:a', '(Intercept) x:a[p] x:a[q] x:a[r] a[p]:b[v] a[q]:b[v] a[r]:b[v]'],
])('%s is coded as in R', (text, names) => expect(namesOf(design(text))).toBe(names))

test('an interaction is a product, and offsets add up', () => {
  const { columns, offset } = design('0 + x:b + offset(x) + offset(2 * x)')
  expect(columns.map((column) => [...column].join())).toEqual(['1,2,4,0,0,0', '0,0,0,8,3,5'])
  expect(offset?.join()).toBe('3,6,12,24,9,15')
})

test('poly and scale match R, and treat new rows by the fitted data', () => {
  const { columns, at } = design('0 + poly(x, 2) + scale(x) + a')
  expect([...columns[0].slice(0, 2), ...columns[1].slice(0, 2), columns[2][0]]).toEqual(
    near(-0.51025519141, -0.33016512385, 0.55655173387, 0.06902967242, -1.14096529386),
  )
  const row = at(casesOf({ x: 6, a: 'r' })).columns.map(([value]) => value)
  expect(row).toEqual(near(0.3901951464, -0.2847473987, (6 - 23 / 6) / Math.sqrt(37 / 6), 0, 0, 1))
  expect(() => at(casesOf({ x: 6, a: 's' }))).toThrow('has no level “s”')
  expect([...design('0 + poly(x, degree = 2, raw = TRUE)').columns[1]]).toEqual([1, 4, 16, 64, 9, 25])
})

test('the reference level can be chosen, and levels absent from the rows have no column', () => {
  expect(namesOf(design('a + factor(x > 2)', table, { a: 'q', x: 'TRUE' }))).toBe(
    '(Intercept) a[p] a[r] factor(x > 2)[FALSE]',
  )
  expect(namesOf(buildDesign(parseTerms('a'), table, Int32Array.of(1, 2, 4)))).toBe('(Intercept) a[r]')
  expect(() => design('a', table, { a: 'qq' })).toThrow('Did you mean')
})

test('a stray text among numbers is refused with its cell, unless it is made a factor', async () => {
  const slipped = await tableOf('x,z\n1,1\n2,1\n3O,1\n4,1\n5,1')
  expect(() => design('x', slipped)).toThrow('Column “x”, row 4: “3O” is not a number')
  expect(design('factor(x)', slipped).columns).toHaveLength(5)
})

test.each([
  ['log(x - 1)', 'no finite value in row 2, where “x” is 1'],
  ['log(a)', '“p” is not a number'],
  ['lg(x)', 'Did you mean “log”?'],
  ['constructor(x)', 'There is no function'],
  ['poly(x, 6)', 'too few distinct values'],
  ['sqrt(x, 2)', 'takes these values'],
  ['I(x > 0)', 'in every row used'],
  ['factor(x):factor(x + 1):factor(x + 2):factor(x + 3)', 'more than 500 coefficients'],
])('%s is refused', (text, words) => expect(() => design(text)).toThrow(words))

describe('calculations', async () => {
  const gaps = await tableOf('x,t,d\n1,item 2,2020-01-01\n,item 10,2020-06-01\n3,,2021-01-01')
  const cells = (text: string) => {
    const column = evaluate(parseExpression(text, gaps), gaps)
    return [0, 1, 2].map((row) => cellOf(column, row))
  }
  test.each([
    ['-x^2 + 2^3^2 / 4 - 1 - 1', [125, null, 117]],
    ['x^0', [1, null, 1]],
    ['log(x * 4, base = 4) >= 1', [true, null, true]],
    ['t == "item 2"', [true, false, null]],
    ["t < 'item 3'", [true, false, null]],
    ['x > 1 | t != "item 2"', [false, true, true]],
    ['!x > 1 & t == "item 2"', [true, false, false]],
    ['d >= "2020-06-01"', [false, true, true]],
  ])('%s', (text, expected) => expect(cells(text)).toEqual(expected))

  test.each([
    ['x & x', 'not true or false'],
    ['x + "t"', 'backticks, not in quotes'],
    ['d > 3', 'compared with a date'],
  ])('%s is refused', (text, words) => expect(() => cells(text)).toThrow(words))
})
