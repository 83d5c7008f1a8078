import type { Draft } from '../../engine'
import type { ImportChoices } from '../../files/choices'
import type { Example, ModelSummary, Source } from '../../protocol/replies'
import { Analysis } from './analysis.svelte'
import { ask } from './bridge'
import { Dataset } from './dataset.svelte'
import { notices } from './notices.svelte'

export type Page =
  | { kind: 'start' }
  | { kind: 'data'; dataset: Dataset }
  | { kind: 'analysis'; dataset: Dataset; analysis: Analysis }
  | { kind: 'compare'; dataset: Dataset }

/** The open data sets and analyses, and which of them is shown. */
class Project {
  models = $state.raw<ModelSummary[]>([])
  examples = $state.raw<Example[]>([])
  datasets = $state.raw<Dataset[]>([])
  page = $state.raw<Page>({ kind: 'start' })
  exporting = $state(false)
  /** What the manual is open at. */
  helpTopic = $state<string>()
  /** The examples do not wait for the engine, which takes longer to start. */
  readonly ready: Promise<unknown> = Promise.all([
    notices.attempt(async () => (this.examples = await ask('examples', {}))),
    notices.attempt(async () => (this.models = await ask('models', {}))),
  ])

  get analysis(): Analysis | undefined {
    return this.page.kind === 'analysis' ? this.page.analysis : undefined
  }

  modelOf(key: unknown): ModelSummary {
    return this.models.find((model) => model.key === key) as ModelSummary
  }

  replace(datasets: Dataset[]): void {
    for (const dataset of this.datasets) dataset.close()
    this.datasets = datasets
    const [analysis] = datasets.flatMap(({ analyses }) => analyses)
    if (analysis) this.show(analysis)
    else this.page = datasets.length > 0 ? { kind: 'data', dataset: datasets[0] } : { kind: 'start' }
  }

  show(analysis: Analysis): void {
    this.page = { kind: 'analysis', dataset: analysis.dataset, analysis }
    void analysis.refresh()
  }

  async open(source: Source): Promise<void> {
    const dataset = this.addDataset(source)
    this.page = { kind: 'data', dataset }
    await dataset.read()
  }

  async openExample(example: Example): Promise<void> {
    const { source, choices, draft } = await ask('openExample', { name: example.name })
    const dataset = this.addDataset(source, choices)
    await Promise.all([dataset.read(), this.ready])
    const analysis = this.addAnalysis(dataset, this.modelOf(example.analysis.model), draft, example.title)
    analysis.notes = `${example.notice}\nData: ${example.source}`
    await analysis.refresh()
    if (!analysis.current) await analysis.fit()
  }

  /** For a model whose data are typed into its form. */
  async startWithoutData(model: ModelSummary): Promise<void> {
    const dataset = this.addDataset(await ask('newSheet', {}), { edits: [{ edit: 'accept', warning: 'no-rows' }] })
    await dataset.read()
    this.addAnalysis(dataset, model, model.withoutData ?? {}, model.title)
  }

  async startAnalysis(dataset: Dataset, model: ModelSummary): Promise<void> {
    const draft = await ask('guess', { recipe: dataset.recipe, model: model.key })
    this.addAnalysis(dataset, model, draft, model.title)
  }

  duplicate({ dataset, model, draft, name }: Analysis): void {
    this.addAnalysis(dataset, model, draft, name.replace(/ \d+$/, ''))
  }

  removeAnalysis(analysis: Analysis): void {
    const { dataset } = analysis
    analysis.cancel()
    dataset.analyses = dataset.analyses.filter((other) => other !== analysis)
    if (this.analysis === analysis) this.page = { kind: 'data', dataset }
  }

  removeDataset(dataset: Dataset): void {
    dataset.close()
    this.datasets = this.datasets.filter((other) => other !== dataset)
    if (this.page.kind !== 'start' && this.page.dataset === dataset) this.page = { kind: 'start' }
  }

  private addDataset(source: Source, choices?: ImportChoices): Dataset {
    const dataset = new Dataset(source, choices)
    this.datasets = [...this.datasets, dataset]
    return dataset
  }

  private addAnalysis(dataset: Dataset, model: ModelSummary, draft: Draft, title: string): Analysis {
    let name = title
    for (let copy = 2; dataset.analyses.some((other) => other.name === name); copy++) name = `${title} ${copy}`
    const analysis = new Analysis(dataset, model, name, draft)
    dataset.analyses = [...dataset.analyses, analysis]
    this.show(analysis)
    return analysis
  }
}

export const project = new Project()
