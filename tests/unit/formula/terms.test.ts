import fc from 'fast-check'
import { expect, test } from 'vitest'
import { parseExpression } from '../../../src/engine/formula/parse'
import { printExpression, printFormula, printName, printTerms } from '../../../src/engine/formula/print'
import { parseFormula, parseTerms } from '../../../src/engine/formula/terms'
import { Refusal } from '../../../src/engine/result/refusal'
import { tableOf } from '../engine/fitting'

const expanded = (text: string) => printFormula(parseFormula(text))

test.each([
  ['a*b*c', 'a + b + c + a:b + a:c + b:c + a:b:c'],
  ['(a + b + c)^2 - a:b', 'a + b + c + a:c + b:c'],
  ['a/b/c', 'a + a:b + a:b:c'],
  ['(a + b)/c', 'a + b + a:b:c'],
  ['b:a + a + a:b', 'a + b:a'],
  ['a - a + b', 'b'],
  ['-1 + a', '0 + a'],
  ['0 + a + 1', 'a'],
  ['a - 0', 'a'],
  ['~ log( x+1 ) + I(x ^ 2) + offset(z)', 'log(x + 1) + I(x^2) + offset(z)'],
  ['`dose (mg)` * 年齢', '`dose (mg)` + 年齢 + `dose (mg)`:年齢'],
])('%s expands as in R', (text, terms) => expect(printTerms(parseTerms(text))).toBe(terms))

test('random terms keep their own intercepts, and nesting gives a term for each level', () => {
  expect(expanded('y ~ (0 + x | g) + (x || g)')).toBe('y ~ 1 + (0 + x | g) + (x || g)')
  expect(expanded('y ~ x - 1 + (1 | a/b)')).toBe('y ~ 0 + x + (1 | a) + (1 | a:b)')
})

test.each([
  ['y ~ x +', 'y ~ x +▸'],
  ['y ~ x + (1 | g', 'y ~ x + ▸(1 | g'],
  ['y ~ x)', 'closes nothing'],
  ['y ~ x z', 'y ~ x ▸z'],
  ['y = x', 'Write “~”'],
  ['y ~ `x', 'never closed'],
  ['y ~ x; z', '“;” has no meaning'],
  ['x + z', 'needs a response'],
  ['y ~ x ~ z', 'only one'],
  ['y ~ x + y', 'response cannot also'],
  ['y ~ 2 * x', 'inside I( )'],
  ['y ~ x^2', 'I(x^2)'],
  ['y ~ x + 1 | g', 'goes in brackets'],
  ['y ~ x:(1 | g)', 'cannot stand here'],
  ['y ~ (0 | g)', 'empty'],
  ['y ~ x:offset(z)', 'can only be added'],
  [`y ~ ${'('.repeat(500)}x${')'.repeat(500)}`, 'nested more than 50'],
  [`y ~ ${[...'abcdefghijklmnopqrstuvwx'].join('*')}`, 'more than 256 terms'],
  [`y ~ x${'+x'.repeat(5000)}`, 'more than 2000'],
])('fault %# is refused with its place', (text, words) => expect(() => parseFormula(text)).toThrow(words))

test('a right side alone holds no response or random term', () => {
  expect(() => parseTerms('x + (1 | g)')).toThrow('cannot stand here')
  expect(() => parseTerms('y ~ x')).toThrow('Only terms belong here')
})

test('names are checked against the table', async () => {
  const table = await tableOf('y,Days,body mass\n1,2,3\n4,5,6')
  expect(printFormula(parseFormula('Y ~ days + Days', table))).toBe('y ~ Days')
  expect(() => parseFormula('y ~ Dyas', table)).toThrow('Did you mean “Days”? See character 5: y ~ ▸Dyas')
  expect(() => parseFormula('y ~ body mass', table)).toThrow('`body mass`')
})

test('any name survives printing and parsing', () => {
  const names = fc.oneof(fc.string({ unit: 'grapheme' }), fc.constantFrom('TRUE', '.5', '__proto__', 'a`b\\'))
  const property = fc.property(names, (name) => {
    expect(parseExpression(printName(name))).toMatchObject({ kind: 'column', name })
  })
  fc.assert(property, { seed: 1, numRuns: 500 })
})

test('any run of tokens is refused, or prints as text that means the same', () => {
  const operand = fc.constantFrom('a', 'b', 'c', '0', '1', '2', '(a+b)', 'log(a)', '(b|g)', '(', '-c', '"t"')
  const operator = fc.constantFrom('+', '+', '-', '*', ':', '/', '^', '|', ')')
  const sorted = (text: string) => text.split(' + ').map((term) => term.split(':').sort().join(':'))
  let accepted = 0
  const property = fc.property(operand, fc.array(fc.tuple(operator, operand), { maxLength: 4 }), (first, rest) => {
    const text = `y ~ ${first}${rest.flat().join('')}`
    let printed
    try {
      printed = expanded(text)
    } catch (error) {
      expect(error).toBeInstanceOf(Refusal)
      return
    }
    accepted++
    expect(sorted(expanded(printed).slice(4))).toEqual(sorted(printed.slice(4)))
    expect(expanded(printExpression(parseExpression(text)))).toBe(printed)
  })
  fc.assert(property, { seed: 2, numRuns: 2000 })
  expect(accepted).toBeGreaterThan(200)
})
