import { version } from '../../engine'
import {
  currentFormat,
  dataPart,
  manifestPart,
  resultPart,
  type Manifest,
  type Parts,
  type SavedDataset,
} from '../../files/project/manifest'
import type { StoredProject } from '../../files/project/read'
import type { OpenedDataset } from '../../protocol/replies'
import type { Store } from '../store'

export function resultsOf(datasets: SavedDataset[]): string[] {
  return datasets.flatMap(({ analyses }) => analyses.flatMap(({ result }) => result ?? []))
}

/** The window's state with the files and results that it names. The manifest comes last. */
export function partsOf(store: Store, state: SavedDataset[]): Parts {
  const datasets = state.map((dataset) => ({ ...dataset, path: store.file(dataset.data).path }))
  const manifest: Manifest = { format: currentFormat, version, datasets }
  return new Map([
    ...datasets.map(({ data }) => [dataPart(data), store.file(data).bytes] as const),
    ...resultsOf(datasets).map((result) => [resultPart(result), store.result(result)] as const),
    [manifestPart, new TextEncoder().encode(JSON.stringify(manifest, null, 1))],
  ])
}

/** Takes a project's files and results into the store, under new ids. */
export function adopt(store: Store, { manifest, parts }: StoredProject): OpenedDataset[] {
  const part = (name: string): Uint8Array => parts.get(name) as Uint8Array
  return manifest.datasets.map(({ name, data, path, import: choices, analyses }) => ({
    source: store.addFile({ name, path, bytes: part(dataPart(data)) }),
    choices,
    analyses: analyses.map((analysis) => ({
      ...analysis,
      result: analysis.result && store.addResult(part(resultPart(analysis.result))),
    })),
  }))
}
