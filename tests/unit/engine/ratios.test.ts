import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { codesOf, estimateOf, expectNear, fit } from './fitting'

const motors = readFileSync('tests/data/motors.csv', 'utf8')
const arrhenius = (unit: number, intervals: string) =>
  fit({ model: 'lifetime', time: 'time', event: 'status', covariates: `I(${unit}/(temp + 273.15))`, intervals }, motors)

test.each(['wald', 'profile'])(
  'a ratio that overflows is blank, and raises no warning with %s intervals',
  async (intervals) => {
    const result = await arrhenius(1, intervals)
    expect(codesOf(result)).toEqual([])
    // From survreg, in references.R.
    expectNear(estimateOf(result, 'I(1/(temp + 273.15))').estimate, 9723.88, 0.01)
    expect(result.statements.map(({ text }) => text).join()).toContain('too far from 1')

    const remedied = await arrhenius(1000, intervals)
    const slope = estimateOf(remedied, 'I(1000/(temp + 273.15))')
    const ratio = remedied.estimates.find(({ name }) => /^time.*\[I/.test(name))
    for (const part of ['estimate', 'lower', 'upper']) expectNear(Math.log(ratio[part]), slope[part], 1e-4)
  },
)
