import type { Chart } from '../engine'
import { drawnText, fontFamily, themes } from './chart-look'
import { chartHeight } from './chart-options'
import { escapeHtml, oneLine } from './escape'

/** In CSS pixels, of which 96 make an inch: the width of a page's text. */
export const figureWidth = 624

export interface Figure {
  svg: string
  width: number
  height: number
}

/** A chart's drawing as a file of its own: on white, under its title if it has one. */
export function figureOf(chart: Chart, drawing: string): Figure {
  const title = oneLine(chart.title).trim()
  const top = title ? 28 : 0
  const [width, height] = [figureWidth, chartHeight(chart) + top]
  const heading = `<text x="6" y="18" font-family="${fontFamily}" font-size="13" font-weight="bold" fill="${themes.light.ink}">${escapeHtml(drawnText(title, 0.75 * width))}</text>`
  const svg =
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}">` +
    `<rect width="100%" height="100%" fill="#fff"/>${title ? heading : ''}<g transform="translate(0 ${top})">${drawing}</g></svg>`
  return { svg, width, height }
}
