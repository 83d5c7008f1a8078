import { quoted } from '../../engine'
import type { SavedDataset } from '../../files/project/manifest'
import type { Location, OpenedDataset, Replies } from '../../protocol/replies'
import { Analysis } from './analysis.svelte'
import { ask } from './bridge'
import { Dataset } from './dataset.svelte'
import { notices } from './notices.svelte'
import { project } from './project.svelte'

export type Decision = 'save' | 'discard' | 'stay'

function savedForm({ name, recipe, importKey, analyses }: Dataset): SavedDataset {
  return {
    name,
    data: recipe.source,
    import: importKey,
    analyses: analyses.map(({ name, notes, model, draft, wanted, report, current }) => ({
      name,
      notes,
      model: model.key,
      form: draft,
      analysis: wanted,
      result: report?.result,
      current,
    })),
  }
}

async function revived({ source, choices, analyses }: OpenedDataset): Promise<Dataset> {
  const dataset = new Dataset(source, choices)
  await Promise.all([dataset.read(), project.ready])
  for (const { name, notes, model, form, analysis: wanted, result, current } of analyses) {
    const analysis = new Analysis(dataset, project.modelOf(model), name, form)
    const report = result === undefined ? undefined : await ask('restore', { recipe: dataset.recipe, result })
    analysis.notes = notes
    analysis.restore(wanted, report, current && report?.matches === true)
    dataset.analyses = [...dataset.analyses, analysis]
  }
  return dataset
}

/** The project's file: what is saved, what is not, and the questions that guard it. */
class Saving {
  location = $state.raw<Location>()
  history = $state.raw<Replies['history']>({ recent: [], recoverable: [], paper: 'A4', semicolons: false })
  /** Set while the user is asked about unsaved work. */
  decide = $state.raw<(decision: Decision) => void>()
  opening = $state(false)
  readonly datasets = $derived(project.datasets.map(savedForm))
  /** Leaves out what is only derived from the rest, so that looking at an analysis changes nothing. */
  private readonly signature = $derived(
    JSON.stringify(
      this.datasets.map((dataset) => ({
        ...dataset,
        analyses: dataset.analyses.map((one) => ({ ...one, analysis: null, current: null })),
      })),
    ),
  )
  private savedSignature = $state('[]')

  get name(): string {
    return this.location?.name.replace(/\.lacuna$/i, '') ?? 'Untitled'
  }

  get unsaved(): boolean {
    return this.signature !== this.savedSignature
  }

  async refreshHistory(): Promise<void> {
    this.history = await ask('history', {})
  }

  /** Opening a file or an example in an untouched window is no work that could be lost. */
  async browsing(open: () => Promise<void>): Promise<void> {
    const untouched = !this.unsaved && !this.location
    const before = project.datasets.length
    await open()
    const [added, ...others] = project.datasets.slice(before)
    const pristine =
      others.length === 0 && added?.past.length === 0 && added.analyses.every((analysis) => analysis.isAsCreated)
    if (untouched && pristine) this.savedSignature = this.signature
  }

  /** False when the user backs out. */
  async save(elsewhere = false): Promise<boolean> {
    const { datasets, signature } = this
    const name = this.location ? this.name : (datasets[0]?.name.replace(/\.\w+$/, '') ?? this.name)
    const location = await ask('save', { datasets, name, location: elsewhere ? undefined : this.location?.id })
    if (!location) return false
    ;[this.location, this.savedSignature] = [location, signature]
    notices.tell('good', `Saved ${quoted(location.name)}.`)
    return true
  }

  /** Whether the present project may be closed, asking if it holds unsaved work. */
  async mayLeave(): Promise<boolean> {
    if (!this.unsaved) return true
    this.decide?.('stay')
    const decision = await new Promise<Decision>((resolve) => (this.decide = resolve))
    this.decide = undefined
    return decision === 'save' ? this.save() : decision === 'discard'
  }

  /** Replaces the project, all at once, so that half of one is never saved. False when the user backs out. */
  async replace(opened: OpenedDataset[], location?: Location): Promise<boolean> {
    if (!(await this.mayLeave())) {
      await ask('release', { sources: opened.map(({ source }) => source.id) })
      return false
    }
    this.opening = true
    try {
      project.replace(await Promise.all(opened.map(revived)))
    } finally {
      this.opening = false
    }
    this.location = location
    this.savedSignature = location ? this.signature : '[]'
    return true
  }

  async recover(id: string): Promise<void> {
    if (await this.replace(await ask('recover', { id }))) await ask('settleRecovery', { id, kept: true })
  }

  async discardRecovery(id: string): Promise<void> {
    await ask('settleRecovery', { id, kept: false })
    await this.refreshHistory()
  }
}

export const saving = new Saving()
