import { models, quoted } from '../../engine'
import { unzipParts } from './archive'
import {
  checked,
  damagedProject,
  dataPart,
  newerProject,
  readManifest,
  resultPart,
  type Manifest,
  type Parts,
} from './manifest'
import { resultSchema } from './result-schema'

export interface StoredProject {
  manifest: Manifest
  /** Every part that the manifest names is here, and sound. */
  parts: Parts
}

/** Reads a project from its file's bytes or its parts, or refuses it whole. */
export function readProject(content: Uint8Array | Parts, fileName: string): StoredProject {
  const { manifest, parts } = readManifest(content instanceof Map ? content : unzipParts(content, fileName), fileName)
  for (const { name, data, analyses } of manifest.datasets) {
    if (!parts.has(dataPart(data))) throw damagedProject(fileName, `the data of ${quoted(name)} are missing`)
    for (const { model, result } of analyses) {
      if (!models.some(({ key }) => key === model)) throw newerProject(fileName, manifest.version)
      if (result !== undefined) checked(resultSchema, parts, resultPart(result), fileName)
    }
  }
  return { manifest, parts }
}
