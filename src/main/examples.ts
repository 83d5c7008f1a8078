import { readdir, readFile } from 'node:fs/promises'
import { basename, join } from 'node:path'
import { Refusal } from '../engine'
import type { Example } from '../protocol/replies'
import type { FileContent } from './utility/jobs'

const folder = join(__dirname, '../../resources/examples')

export async function listExamples(): Promise<Example[]> {
  const names = (await readdir(folder)).filter((name) => name.endsWith('.json'))
  const examples = names.map(async (name): Promise<Example> => ({
    ...JSON.parse(await readFile(join(folder, name), 'utf8')),
    name: basename(name, '.json'),
  }))
  return (await Promise.all(examples)).sort((first, second) => first.order - second.order)
}

export async function loadExample(name: string): Promise<{ example: Example; file: FileContent }> {
  const example = (await listExamples()).find((candidate) => candidate.name === name)
  if (!example) throw new Refusal('gone', 'There is no such example.')
  const data = String(example.analysis.data)
  return { example, file: { name: data, bytes: await readFile(join(folder, data)) } }
}
