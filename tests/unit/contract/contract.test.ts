import { describe, expect, test } from 'vitest'
import { models } from '../../../src/engine/models/registry'
import { checks, subjectOf, type Case } from './checks'

const files = import.meta.glob<Case[]>('./cases/*.ts', { eager: true, import: 'default' })
const subjects = await Promise.all(Object.values(files).flat().map(subjectOf))

test.each(models.map(({ key }) => key))('%s has a contract case', (key) => {
  expect(subjects.map(({ analysis }) => analysis.model)).toContain(key)
})

describe.each(subjects)('$analysis.model: $name', (subject) => {
  for (const [title, { variants, run }] of Object.entries(checks))
    for (const variant of variants?.(subject) ?? [''])
      test(variant ? `${title}: ${variant}` : title, () => run(subject, variant))
})
