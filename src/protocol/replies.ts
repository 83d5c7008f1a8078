import type { Analysis, ColumnType, Draft, Form } from '../engine'
import type { SavedAnalysis } from '../files/project/manifest'
import type { ImportChoices, ImportWarning } from '../files/read'
import type { DisplayTable } from '../report/display'
import type { Block, ReportDocument, Section } from '../report/document'

export interface ModelSummary {
  key: string
  title: string
  family: string
  summary: string
  withoutData?: Draft
}

export interface Example {
  name: string
  title: string
  order: number
  notice: string
  source: string
  analysis: Analysis
}

/** A file whose bytes the main process holds. */
export interface Source {
  id: string
  name: string
  /** It came from a file on the disk, which can be read again. */
  reloadable: boolean
}

export interface ColumnHeading {
  name: string
  type: ColumnType
}

export interface ColumnSummary extends ColumnHeading {
  missing: number
  /** A histogram, or the counts of the first levels. */
  bars: number[]
  facts: [label: string, value: string][]
  /** The first hundred. */
  levels: { level: string; count: number }[]
  /** Set when its numbers are kept apart as labels by their spelling, with an example if it has one of its own. */
  spellings?: string[]
  /** Its name in the file, if it came from there. */
  origin?: string
  formula?: string
}

export interface Sheet {
  rows: number
  unfilteredRows: number
  /** The number that a row added at the end gets. */
  nextRow: number
  columns: ColumnSummary[]
  filter: string
  warnings: ImportWarning[]
  sheets: string[]
  choices: ImportChoices
}

export interface Cells {
  fileRows: number[]
  /** rows × columns; null is missing. */
  texts: (string | null)[][]
}

export type ViewBlock =
  Exclude<Block, { kind: 'table' }> | { kind: 'table'; id: string; index: number; table: DisplayTable }

/** A document with its tables formatted and cut to a length that the window can show at once. */
export interface View extends Omit<ReportDocument, 'sections'> {
  sections: (Omit<Section, 'blocks'> & { blocks: ViewBlock[] })[]
}

export interface Report {
  /** The id of the whole result, which stays in the main process. */
  result: string
  view: View
  hasWarnings: boolean
  hasRCode: boolean
}

/** A file on the disk, whose path stays in the main process. */
export interface Location {
  id: string
  name: string
}

export interface OpenedDataset {
  source: Source
  choices: ImportChoices
  analyses: SavedAnalysis[]
}

/** Unsaved work that an earlier run left behind. */
export interface Recoverable {
  id: string
  time: number
  names: string[]
}

export interface Replies {
  models: ModelSummary[]
  examples: Example[]
  /** The chosen files arrive as `opened` events, like files from any other place. */
  chooseFiles: undefined
  paste: Source
  newSheet: Source
  reload: Source
  release: undefined
  copy: undefined
  copyPicture: undefined
  /** The index of the item that was chosen. */
  contextMenu: number | undefined
  exportData: string | undefined
  openExample: { source: Source; choices: ImportChoices; draft: Draft }
  sheet: Sheet
  cells: Cells
  guess: Draft
  form: Form
  fit: Report
  cancel: undefined
  compare: View
  /** The saved file's name; nothing when the user backed out. */
  export: string | undefined
  saveChart: string | undefined
  copyTable: undefined
  copyRCode: undefined

  history: {
    recent: (Location & { folder: string })[]
    recoverable: Recoverable[]
    paper: 'A4' | 'Letter'
    semicolons: boolean
  }
  openRecent: undefined
  /** `matches` says that the data, as they are read today, are those that were fitted. */
  restore: Report & { matches: boolean }
  sync: undefined
  save: Location | undefined
  recover: OpenedDataset[]
  settleRecovery: undefined
  quit: undefined
}
