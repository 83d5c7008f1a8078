import { expect, test } from 'vitest'
import { fewValues, typicalValue } from '../../../src/engine/regression/typical-values'
import { RowFilter } from '../../../src/engine/table/rows'
import { tableOf } from '../engine/fitting'

const table = await tableOf('x,dose,arm\n1,10,a\n2,10,a\n4,20,b\n8,20,b\n16,50,\n,50,\n33,50,')
const [x, dose, arm] = table.columns
const sample = new RowFilter(table).finish()

test('a measurement takes its centre, ignoring blanks', () => {
  expect(typicalValue(x, sample, 'mean')).toBe(64 / 6)
  expect(typicalValue(x, sample, 'rounded-mean', fewValues)).toBe(11)
  expect(typicalValue(x, sample, 'median')).toBe(4)
})

test('a category takes its commonest value, and the first of any that tie', () => {
  expect(typicalValue(arm, sample, 'mean')).toBe('a')
  expect(typicalValue(dose, sample, 'mean', fewValues)).toBe(50)
  expect(typicalValue(dose, sample, 'mean')).toBe(30)
})

test('frequencies count', () => {
  const weighted = { ...sample, weights: Float64Array.of(1, 1, 4, 1, 1, 1, 1), observations: 10 }
  expect(typicalValue(arm, weighted, 'mean')).toBe('b')
  expect(typicalValue(dose, weighted, 'mean')).toBe(27)
})
