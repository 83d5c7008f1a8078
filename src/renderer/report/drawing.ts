import { use } from 'echarts/core'
import { CanvasRenderer } from 'echarts/renderers'
import type { Series } from '../../engine'
import { chartOptions } from '../../report/chart-options'
import { init } from '../../report/echarts'

use([CanvasRenderer])

/** The first chart takes several times as long as any other, for compiling. So unseen ones go first, a part at a time. */
function warmUp(parts: Series[][]): void {
  const [series, ...rest] = parts
  const drawing = init(document.createElement('div'), undefined, { renderer: 'svg', width: 300, height: 200 })
  const chart = { id: '', title: '', x: { label: 'x' }, y: { label: 'y' }, series }
  drawing.setOption(chartOptions(chart, { theme: 'light', width: 300 }))
  drawing.dispose()
  if (rest.length > 0) requestIdleCallback(() => warmUp(rest))
}

const points = [
  [0, 0],
  [1, 1],
]
requestIdleCallback(() => warmUp([[], [{ mark: 'line', name: 'y', points }], [{ mark: 'points', points }]]))

export { init }
