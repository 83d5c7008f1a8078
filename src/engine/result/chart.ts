/** Charts as data. Models compute the numbers; the report layer alone knows how they are drawn. */

export interface Axis {
  label: string
  log?: boolean
  min?: number
  max?: number
  /** Only whole numbers are marked. */
  whole?: boolean
  /** Marks at these places only: categories, or probability paper. */
  ticks?: { at: number; label: string }[]
  hidden?: boolean
}

/**
 * What each entry of `points` holds:
 * line, step, points: [x, y]; a line or step breaks at an empty entry.
 * band: [x, low, high]. segments and boxes: [x1, y1, x2, y2].
 * cells: [x, y, value], a unit square shaded by a value in [-1, 1]. labels: [x, y], with `texts`.
 */
export type Mark = 'line' | 'step' | 'points' | 'band' | 'segments' | 'boxes' | 'cells' | 'labels'

export interface Series {
  mark: Mark
  points: number[][]
  /** Named series are in the legend; those that share a name are one entry. */
  name?: string
  /** An index into the palette, or a neutral. */
  colour?: number | 'muted' | 'ink'
  dashed?: boolean
  /** Drawn thin and translucent, as one of many. */
  faint?: boolean
  /** One per point: shown on hover, and drawn for labels and cells. */
  texts?: string[]
}

export interface Chart {
  id: string
  title: string
  caption?: string
  x: Axis
  y: Axis
  series: Series[]
  /** Series added on top, one frame at a time, under a slider. Print shows them all. */
  frames?: { label: string; series: Series[] }[]
  /** Half the report's width unless said otherwise. */
  shape?: 'wide' | 'tall'
  /** Unmarked charts are the model's own plots. */
  section?: 'convergence'
}
