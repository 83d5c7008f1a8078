import { analysisSchema } from '../engine'
import { importChoicesSchema } from '../files/choices'
import { writeOutput } from './output'

export function printSchema(): void {
  writeOutput(`${JSON.stringify(analysisSchema(importChoicesSchema), null, 2)}\n`)
}
