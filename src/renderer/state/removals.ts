import type { Analysis } from './analysis.svelte'
import type { Dataset } from './dataset.svelte'
import { project } from './project.svelte'

/** What cannot be undone, and so is asked about first. */
export interface Removal {
  label: string
  /** What will be lost. */
  consequence: string
  remove(): void
}

export const removalOfAnalysis = (analysis: Analysis): Removal => ({
  label: 'Remove this analysis',
  consequence: 'Its settings, notes and report are lost. The data stay.',
  remove: () => project.removeAnalysis(analysis),
})

export const removalOfDataset = (dataset: Dataset): Removal => ({
  label: 'Remove this data set',
  consequence: 'It leaves the project, with its analyses. The file itself is not touched.',
  remove: () => project.removeDataset(dataset),
})
