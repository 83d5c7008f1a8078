import {
  counted,
  listed,
  quoted,
  type Chart,
  type Comparison,
  type Result,
  type ResultTable,
  type Statement,
} from '../engine'

export interface Verdict {
  kind: 'verdict'
  tone: Statement['tone']
  headline: string
  statements: Statement[]
}

export type Block =
  | Verdict
  | { kind: 'paragraph'; text: string }
  | { kind: 'table'; table: ResultTable }
  | { kind: 'charts'; charts: Chart[] }
  | { kind: 'list'; items: string[] }
  | { kind: 'code'; text: string }

export interface Section {
  /** Unique within its document. */
  id: string
  heading?: string
  /** Closed on screen until asked for. */
  folded?: boolean
  blocks: Block[]
}

/** What the screen, the PDF and the terminal all show. */
export interface ReportDocument {
  title: string
  subtitle: string
  sections: Section[]
}

export interface ReportContext {
  /** The user's name for the analysis. */
  name?: string
  dataName?: string
  notes?: string
}

function verdictOf({ converged, warnings, statements }: Result): Verdict {
  const all = [...warnings.map(({ message }): Statement => ({ tone: 'warning', text: message })), ...statements]
  const grave = all.filter(({ tone }) => tone === 'warning')
  const ordered = [...grave, ...all.filter(({ tone }) => tone !== 'warning')]
  const verdict = (tone: Verdict['tone'], headline: string): Verdict => ({
    kind: 'verdict',
    tone,
    headline,
    statements: ordered,
  })
  const notes = all.filter(({ tone }) => tone === 'note').length
  if (!converged) return verdict('warning', 'The fit did not converge')
  if (grave.length > 0) return verdict('warning', `Read ${counted(grave.length, 'warning')} before using this fit`)
  return notes > 0
    ? verdict('note', `The fit converged, with ${counted(notes, 'note')}`)
    : verdict('good', 'The fit converged')
}

function paragraphs(text = ''): Block[] {
  return text
    .split(/\n+/)
    .filter((line) => line.trim())
    .map((line) => ({ kind: 'paragraph', text: line }))
}

function tablesIn({ tables }: Pick<Result, 'tables'>, section?: ResultTable['section']): Block[] {
  return tables.filter((table) => table.section === section).map((table) => ({ kind: 'table', table }))
}

function chartsIn(result: Result, section?: Chart['section']): Block[] {
  const charts = result.charts.filter((chart) => chart.section === section)
  return charts.length > 0 ? [{ kind: 'charts', charts }] : []
}

function findings(result: Result): Section[] {
  return [
    { id: 'estimates', heading: 'Estimates', blocks: tablesIn(result) },
    { id: 'plots', heading: 'Plots', blocks: chartsIn(result) },
    { id: 'details', heading: 'Details', blocks: tablesIn(result, 'details') },
    {
      id: 'convergence',
      heading: 'Convergence',
      blocks: [
        ...paragraphs(result.convergenceSummary),
        ...chartsIn(result, 'convergence'),
        ...tablesIn(result, 'convergence'),
      ],
    },
  ]
}

function levelSections({ levels = [], columns }: Result): Section[] {
  return levels.map(({ level, result, error }, index) => ({
    id: `level-${index + 1}`,
    heading: `${columns[0]} = ${level}`,
    folded: true,
    blocks: result
      ? [verdictOf(result), ...findings(result).flatMap(({ blocks }) => blocks)]
      : [
          {
            kind: 'verdict',
            tone: 'warning',
            headline: 'This level could not be fitted',
            statements: error ? [{ tone: 'warning', text: error.message }] : [],
          },
        ],
  }))
}

/** Indented, with each list of plain values on one line. A line break in JSON is never inside a string. */
function compactJson(value: unknown): string {
  return JSON.stringify(value, null, 2).replace(/\[\n(?:.*[^[{\n]\n)+? *\]/g, (list) =>
    list.replace(/,\n */g, ', ').replace(/\n */g, ''),
  )
}

function dataDescription({ data, columns, observations }: Result, dataName = 'The data'): Block[] {
  if (columns.length === 0) return paragraphs(`${counted(observations, 'observation')}, typed into the form.`)
  const read = `${columns.length === 1 ? 'the column' : 'the columns'} ${listed(columns.map(quoted), 'and', 30)}`
  return paragraphs(
    `${dataName}: ${counted(data.rows, 'row')}. The fit used ${counted(observations, 'observation')} of ${read}.`,
  )
}

function reproduction({ version, seed, data, analysis }: Result, dataName = 'The data'): Block[] {
  const text = `Lacuna ${version}, seed ${seed}. ${dataName}: ${counted(data.rows, 'row')}, fingerprint ${data.fingerprint}.`
  return [
    { kind: 'paragraph', text: `${text} To fit it again, save this analysis to a file and give it to “lacuna fit”.` },
    { kind: 'code', text: compactJson(analysis) },
  ]
}

export function documentOf(result: Result, { name, dataName, notes }: ReportContext = {}): ReportDocument {
  const { references } = result
  const title = name?.trim() || result.title
  const sections: Section[] = [
    { id: 'verdict', blocks: [verdictOf(result)] },
    { id: 'notes', heading: 'Notes', blocks: paragraphs(notes) },
    ...findings(result),
    { id: 'data', heading: 'Data', blocks: dataDescription(result, dataName) },
    { id: 'methods', heading: 'Methods', blocks: paragraphs(result.methods) },
    {
      id: 'references',
      heading: 'References',
      blocks: references.length > 0 ? [{ kind: 'list', items: references }] : [],
    },
    { id: 'reproduce', heading: 'Reproducing this fit', folded: true, blocks: reproduction(result, dataName) },
    ...levelSections(result),
  ]
  return {
    title,
    subtitle: [title !== result.title && result.title, result.subtitle, dataName].filter(Boolean).join(' · '),
    sections: sections.filter(({ blocks }) => blocks.length > 0),
  }
}

export function comparisonDocument(comparison: Comparison): ReportDocument {
  const statements = comparison.notes.map((text): Statement => ({ tone: 'note', text }))
  const headline = 'Read this before comparing'
  const cautions: Section = { id: 'verdict', blocks: [{ kind: 'verdict', tone: 'note', headline, statements }] }
  return {
    title: 'Model comparison',
    subtitle: `${counted(comparison.tables[0].rows.length, 'analysis', 'analyses')} of the same data`,
    sections: [...(statements.length > 0 ? [cautions] : []), { id: 'comparison', blocks: tablesIn(comparison) }],
  }
}
