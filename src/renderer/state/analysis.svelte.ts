import { failureOf, type Analysis as AnalysisFile, type Draft, type Failure, type Form } from '../../engine'
import type { ModelSummary, Report } from '../../protocol/replies'
import type { Recipe, ReportReference } from '../../protocol/requests'
import { ask } from './bridge'
import type { Dataset } from './dataset.svelte'
import { Job } from './job.svelte'
import { withColumnRenamed } from './renaming'

export type Status = 'running' | 'incomplete' | 'failed' | 'ready' | 'stale' | 'warning' | 'fitted'

/** One model on one data set: the form's values, and the latest report. */
export class Analysis {
  readonly dataset: Dataset
  readonly model: ModelSummary
  name: string
  notes = $state('')
  draft: Draft
  failure = $state.raw<Failure>()
  job = $state.raw<Job>()
  /** The latest form, with the draft and data that it was made for. */
  private described = $state.raw<{ form: Form; draft: Draft; recipe: Recipe }>()
  /** What a draft comes to once the fields that do not apply are left out. */
  private effective = $state.raw<{ draft: Draft; analysis: AnalysisFile }>()
  private fitted = $state.raw<{ report: Report; key?: string }>()
  private describing = $state.raw<Promise<void>>()
  private readonly firstDraft: Draft
  private fitting?: Promise<void>
  private runningKey?: string

  /** Equal keys give equal results. Nothing until the form has caught up with the draft. */
  private readonly key = $derived.by(() => this.wanted && JSON.stringify([this.dataset.recipe, this.wanted]))

  constructor(dataset: Dataset, model: ModelSummary, name: string, draft: Draft) {
    this.dataset = dataset
    this.model = model
    this.name = $state(name)
    this.draft = $state.raw(draft)
    this.firstDraft = draft
  }

  get form(): Form | undefined {
    return this.described?.form
  }

  get report(): Report | undefined {
    return this.fitted?.report
  }

  get isAsCreated(): boolean {
    return this.draft === this.firstDraft
  }

  get wanted(): AnalysisFile | undefined {
    return this.effective?.draft === this.draft ? this.effective.analysis : undefined
  }

  /** The report is for the settings and data on the screen. */
  get current(): boolean {
    return this.key !== undefined && this.fitted?.key === this.key && !this.blocked
  }

  get status(): Status {
    if (this.job || (this.describing && !this.current)) return 'running'
    if (this.blocked) return 'incomplete'
    if (this.failure) return 'failed'
    if (!this.report) return 'ready'
    if (!this.current) return 'stale'
    return this.report.hasWarnings ? 'warning' : 'fitted'
  }

  /** Nothing unless the report is current, so that what is exported is what the form says. */
  get reference(): ReportReference | undefined {
    const { report, name, notes, dataset } = this
    return this.current && report
      ? { result: report.result, name, notes, dataName: dataset.name, recipe: dataset.recipe }
      : undefined
  }

  private get settled(): boolean {
    return this.described?.draft === this.draft && this.described.recipe === this.dataset.recipe
  }

  private get blocked(): boolean {
    return this.settled && this.form?.faults.length !== 0
  }

  /** Takes up a saved state without fitting. */
  restore(analysis: AnalysisFile | undefined, report: Report | undefined, current: boolean): void {
    this.effective = analysis && { draft: this.draft, analysis }
    this.fitted = report && { report, key: current ? this.key : undefined }
  }

  set(changes: Draft): void {
    const draft = Object.fromEntries(
      Object.entries({ ...this.draft, ...changes }).filter(([, value]) => value !== undefined),
    )
    if (JSON.stringify(draft) === JSON.stringify(this.draft)) return
    this.draft = draft
    void this.refresh()
  }

  rename(text: string): void {
    this.name = text.trim() || this.model.title
  }

  renameColumn(from: string, to: string): void {
    this.draft = withColumnRenamed(this.draft, this.form?.fields ?? [], from, to)
  }

  /** Checks the form again, and refits if that is quick. */
  async refresh(): Promise<void> {
    await this.describe()
    if (this.runningKey !== this.key || this.blocked) this.cancel()
    if (this.form?.quick && !this.current) await this.fit()
  }

  async fit(): Promise<void> {
    await this.describe()
    const { key } = this
    if (!this.settled || this.blocked) return
    if (this.runningKey !== key) this.fitting = this.fitAnew(key)
    await this.fitting
  }

  private async fitAnew(key?: string): Promise<void> {
    const { dataset } = this
    this.cancel()
    const job = new Job()
    ;[this.job, this.runningKey, this.failure] = [job, key, undefined]
    const reading = Object.keys(dataset.importKey).length > 0 && { import: dataset.importKey }
    const isTyped = this.model.withoutData !== undefined && this.wanted?.counts !== undefined
    const analysis = { model: this.model.key, ...(!isTyped && { data: dataset.name, ...reading }), ...this.wanted }
    try {
      const report = await job.run((id) => ask('fit', { recipe: dataset.recipe, analysis, job: id }))
      if (this.job === job) this.fitted = { report, key }
    } catch (error) {
      if (this.job === job) this.failure = failureOf(error)
    } finally {
      if (this.job === job) this.job = this.runningKey = undefined
    }
  }

  cancel(): void {
    this.job?.cancel()
    this.job = this.runningKey = undefined
  }

  /** One request at a time: changes made meanwhile are taken together by the next. */
  private async describe(): Promise<void> {
    const catchUp = async (): Promise<void> => {
      while (!this.settled) {
        const [draft, recipe] = [this.draft, this.dataset.recipe]
        this.failure = undefined
        const form = await ask('form', { recipe, draft, model: this.model.key })
        this.described = { form, draft, recipe }
        this.effective = { draft, analysis: form.analysis }
      }
    }
    if (this.settled) return
    await (this.describing ??= catchUp()
      .catch((error) => void (this.failure = failureOf(error)))
      .finally(() => (this.describing = undefined)))
  }
}
