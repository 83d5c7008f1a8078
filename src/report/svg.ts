import type { Chart } from '../engine'
import { chartHeight, chartOptions } from './chart-options'
import { init } from './echarts'

/** A chart as it is printed: for a white page, with every frame. */
export function chartSvg(chart: Chart, width: number): string {
  const drawing = init(null, null, { renderer: 'svg', ssr: true, width, height: chartHeight(chart) })
  try {
    drawing.setOption(chartOptions(chart, { theme: 'light', width }))
    // The style sheet and classes serve only hovering.
    return drawing
      .renderToSVGString()
      .replace(/<style[^]*?<\/style>/, '')
      .replace(/<[^>]+>/g, (tag) => tag.replace(/ (?:class|ecmeta_\w+)="[^"]*"/g, ''))
  } finally {
    drawing.dispose()
  }
}
