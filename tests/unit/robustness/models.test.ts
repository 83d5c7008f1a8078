import fc from 'fast-check'
import { expect, test } from 'vitest'
import { runAnalysis } from '../../../src/engine/analysis/run'
import { evaluate } from '../../../src/engine/formula/evaluate'
import { parseExpression } from '../../../src/engine/formula/parse'
import { parseFormula } from '../../../src/engine/formula/terms'
import { models } from '../../../src/engine/models/registry'
import { Refusal } from '../../../src/engine/result/refusal'
import { readTable } from '../../../src/files/read'
import { faultsOf } from './faults'
import { randomCase } from './random-cases'

// `npm run bench robustness` runs many more.
test.each(models.map((model) => [model.key, model]))(
  '%s ends in a result or a clear refusal on awkward data',
  async (_, model) => {
    let fitted = 0
    for (let seed = 0; seed < 30; seed++) {
      const { table, form, trouble } = await randomCase(model, seed)
      const outcome = await runAnalysis(form.analysis, table, { rowTables: true }).catch((error) => error)
      expect(faultsOf(outcome, form), `seed ${seed}, ${trouble}: ${JSON.stringify(form.analysis)}`).toEqual([])
      fitted += Number(outcome.converged === true)
    }
    expect(fitted).toBeGreaterThan(3)
  },
)

test('random text is parsed or refused', async () => {
  const { table } = await readTable(new TextEncoder().encode('x,y,g\n1,2,a\n3,,b\n'), 'data.csv')
  const pieces = fc.constantFrom(
    ...'x y g 0 1 2.5 ~ + - * : / ^ | || ( ) ( ) , = == ! & ` " I( log( poly( factor( ifelse( __proto__ constructor('.split(
      ' ',
    ),
  )
  const texts = fc.oneof(
    fc.string({ unit: 'binary' }),
    fc.array(pieces, { maxLength: 12 }).map((words) => words.join(' ')),
  )
  const property = fc.property(texts, (text) => {
    for (const read of [
      () => parseFormula(`y ~ ${text}`, table),
      () => evaluate(parseExpression(text, table), table),
    ]) {
      try {
        read()
      } catch (error) {
        expect(error).toBeInstanceOf(Refusal)
      }
    }
  })
  fc.assert(property, { seed: 11, numRuns: 5000 })
})
