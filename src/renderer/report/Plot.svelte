<script lang="ts" module>
  import { MediaQuery } from 'svelte/reactivity'

  const dark = new MediaQuery('prefers-color-scheme: dark')
  /** Loaded beside the first paint, not before it. */
  let echarts = $state.raw<typeof import('./drawing')>()
  void import('./drawing').then((loaded) => (echarts = loaded))
  /** Beyond this, an element for each point would stall the window, so the screen gets a bitmap. Exports never do. */
  const mostVectorPoints = 600
</script>

<script lang="ts">
  import type { EChartsType } from 'echarts/core'
  import { sum, type Chart } from '../../engine'
  import { chartHeight, chartOptions } from '../../report/chart-options'
  import { inTurn } from './turns'

  const { chart, frame }: { chart: Chart; frame?: number } = $props()
  const height = $derived(chartHeight(chart))
  let width = $state(0)
  let visible = $state(false)
  let element: HTMLDivElement
  let drawing: EChartsType | undefined
  let drawnAs: string | undefined

  $effect(() => {
    const observer = new IntersectionObserver((entries) => (visible = entries[entries.length - 1].isIntersecting))
    observer.observe(element)
    return () => {
      observer.disconnect()
      drawing?.dispose()
    }
  })

  $effect(() => {
    if (!visible || width === 0 || !echarts) return undefined
    const { init } = echarts
    const look = { theme: dark.current ? 'dark' : 'light', width, frame } as const
    const [shown, size] = [chart, { width, height }]
    return inTurn(() => {
      const marks = sum(
        shown.series.map(({ mark, points }) => (mark === 'line' || mark === 'step' ? 1 : points.length)),
      )
      const renderer = marks > mostVectorPoints ? 'canvas' : 'svg'
      if (drawing && renderer !== drawnAs) drawing.dispose()
      if (!drawing || renderer !== drawnAs) drawing = init(element, undefined, { renderer, ...size })
      drawnAs = renderer
      drawing.setOption(chartOptions(shown, { ...look, bitmap: renderer === 'canvas' }), {
        notMerge: true,
        lazyUpdate: true,
      })
      drawing.resize(size)
    })
  })
</script>

<div role="img" aria-label={chart.title} bind:clientWidth={width}>
  <div bind:this={element} style:height="{height}px"></div>
</div>

<style>
  div {
    overflow: hidden;
  }
</style>
