import { readFileSync } from 'node:fs'
import { basename } from 'node:path'
import { Refusal, type Progress } from '../engine'
import { causeOf } from '../files/file-faults'
import { readTable, type ImportChoices, type Reading } from '../files/read'

export function readBytes(path: string, role: string): Buffer {
  try {
    return readFileSync(path)
  } catch (error) {
    const message = `The ${role} “${path}” cannot be read: ${causeOf(error, 'it does not exist')}. Check the path.`
    throw new Refusal('cannot-read', message)
  }
}

export async function readData(
  path: string,
  choices: ImportChoices,
  onProgress?: (progress: Progress) => void,
): Promise<Reading> {
  return readContent(readBytes(path, 'data file'), basename(path), choices, onProgress)
}

export async function readContent(
  bytes: Uint8Array,
  name: string,
  { edits, ...choices }: ImportChoices,
  onProgress?: (progress: Progress) => void,
): Promise<Reading> {
  const reading = await readTable(bytes, name, choices, (fraction) => onProgress?.({ stage: 'read', fraction }))
  return edits ? (await import('../files/edits/apply')).applyEdits(reading, edits) : reading
}
