import { counted, failureOf, Refusal, type Failure } from '../../engine'
import type { ImportChoices } from '../../files/choices'
import type { Edit } from '../../files/edits/schema'
import type { Sheet, Source } from '../../protocol/replies'
import type { Recipe } from '../../protocol/requests'
import type { Analysis } from './analysis.svelte'
import { ask } from './bridge'
import { Job } from './job.svelte'
import { notices } from './notices.svelte'

const namesRows = ({ edit }: Edit): boolean => edit === 'cells' || edit === 'remove-rows'

/** A data set of the project, with the analyses of it. Every change is a new recipe, so each can be undone. */
export class Dataset {
  readonly source: Source
  recipe: Recipe
  sheet = $state.raw<Sheet>()
  failure = $state.raw<Failure>()
  job = $state.raw<Job>()
  analyses = $state.raw<Analysis[]>([])
  past = $state.raw<Recipe[]>([])
  future = $state.raw<Recipe[]>([])
  /** Changes that wait their turn, or are being made. */
  pending = $state(0)
  private queue: Promise<unknown> = Promise.resolve()

  constructor(source: Source, { edits = [], ...choices }: ImportChoices = {}) {
    this.source = source
    this.recipe = $state.raw({ source: source.id, choices, edits })
  }

  get name(): string {
    return this.source.name
  }

  /** The analysis file's `import`. */
  get importKey(): ImportChoices {
    const { choices, edits } = this.recipe
    return edits.length > 0 ? { ...choices, edits } : choices
  }

  /** Reads the table as it stands. */
  read(): Promise<void> {
    return this.showingFailure(this.inTurn(() => this.adopt(this.recipe)))
  }

  /** Throws when the edit is refused, and the data then stay as they were. `make` may find that there is nothing to do. */
  edit(make: Edit | ((sheet: Sheet) => Promise<Edit | undefined>)): Promise<void> {
    return this.change(async (recipe) => {
      const edit = typeof make === 'function' ? await make(this.sheet as Sheet) : make
      return edit && { ...recipe, edits: [...recipe.edits, edit] }
    })
  }

  /** Ends when the changes asked for so far are made. */
  caughtUp(): Promise<unknown> {
    return this.queue
  }

  choose(choices: ImportChoices): Promise<void> {
    return this.showingFailure(
      this.change(({ source, edits }) => {
        if ((choices.sheet ?? this.sheet?.choices.sheet) !== this.sheet?.choices.sheet)
          return { source, choices, edits: [] }
        const before = this.recipe.choices
        if (choices.rules !== before.rules || choices.quoting !== before.quoting || choices.quote !== before.quote)
          return { source, choices, edits: withoutRowEdits(edits, 0) }
        const reshaped = edits.findIndex(({ edit }) => edit === 'reshape')
        return { source, choices, edits: withoutRowEdits(edits, reshaped < 0 ? edits.length : reshaped) }
      }),
    )
  }

  reload(): Promise<void> {
    return this.change(async ({ source, choices, edits }) => {
      if (!this.source.reloadable)
        throw new Refusal('no-file', 'These data did not come from a file, so there is nothing to reload.')
      return { source: (await ask('reload', { source })).id, choices, edits: withoutRowEdits(edits, 0) }
    })
  }

  undo(): Promise<void> {
    return this.travel('past', 'future')
  }

  redo(): Promise<void> {
    return this.travel('future', 'past')
  }

  close(): void {
    this.job?.cancel()
    for (const analysis of this.analyses) analysis.cancel()
    void ask('release', { sources: [this.recipe, ...this.past, ...this.future].map(({ source }) => source) })
  }

  private travel(from: 'past' | 'future', to: 'past' | 'future'): Promise<void> {
    return this.inTurn(async () => {
      const [left, target] = [this.recipe, this[from].at(-1)]
      if (!target) return
      await this.adopt(target)
      this[from] = this[from].slice(0, -1)
      this[to] = [...this[to], left]
    })
  }

  private change(next: (recipe: Recipe) => Recipe | Promise<Recipe | undefined>): Promise<void> {
    return this.inTurn(async () => {
      const [left, wasRead] = [this.recipe, this.sheet !== undefined]
      const recipe = await next(left)
      if (!recipe) return
      await this.adopt(recipe)
      if (wasRead) [this.past, this.future] = [[...this.past, left], []]
    })
  }

  private inTurn(work: () => Promise<void>): Promise<void> {
    this.pending++
    const done = this.queue.then(work).finally(() => this.pending--)
    this.queue = done.catch(() => undefined)
    return done
  }

  private showingFailure(work: Promise<void>): Promise<void> {
    return work.catch((error) => void (this.failure = failureOf(error)))
  }

  private async adopt(recipe: Recipe): Promise<void> {
    const job = (this.job = new Job())
    this.failure = undefined
    try {
      this.sheet = await job.run((id) => ask('sheet', { recipe, job: id }))
    } finally {
      this.job = undefined
    }
    const [before, after] = [this.recipe.edits, recipe.edits]
    this.recipe = recipe
    for (const analysis of this.analyses) {
      analysis.cancel()
      for (const edit of before.toReversed())
        if (edit.edit === 'rename' && !after.includes(edit)) analysis.renameColumn(edit.to, edit.column)
      for (const edit of after)
        if (edit.edit === 'rename' && !before.includes(edit)) analysis.renameColumn(edit.column, edit.to)
    }
  }
}

/** Once rows may have moved, an edit that names rows by number could land on the wrong ones. */
function withoutRowEdits(edits: Edit[], from: number): Edit[] {
  const kept = edits.filter((edit, index) => index < from || !(namesRows(edit) || edit.edit === 'accept'))
  const dropped = edits.slice(from).filter(namesRows).length
  if (dropped > 0)
    notices.tell(
      'note',
      `Rows may have moved, so ${counted(dropped, 'edit')} of cells or rows will not be repeated. Undo brings them back.`,
    )
  return kept
}
