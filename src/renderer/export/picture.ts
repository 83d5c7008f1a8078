import { crc32, type Chart } from '../../engine'
import { figureOf, figureWidth, type Figure } from '../../report/figure'

const dotsPerInch = 300

export async function drawFigure(chart: Chart): Promise<Figure> {
  const { chartSvg } = await import('../../report/svg')
  return figureOf(chart, chartSvg(chart, figureWidth))
}

export function addressOf({ svg }: Figure): string {
  return `data:image/svg+xml,${encodeURIComponent(svg)}`
}

/** Adds the pHYs chunk after the header, so that a word processor gives the picture its true size. */
function withResolution(png: Uint8Array): Uint8Array {
  const [headerEnd, chunkLength] = [33, 21]
  const bytes = new Uint8Array(png.length + chunkLength)
  bytes.set(png.subarray(0, headerEnd))
  bytes.set(png.subarray(headerEnd), headerEnd + chunkLength)
  const chunk = new DataView(bytes.buffer, headerEnd)
  const dotsPerMetre = Math.round(dotsPerInch / 0.0254)
  chunk.setUint32(0, 9)
  bytes.set(new TextEncoder().encode('pHYs'), headerEnd + 4)
  chunk.setUint32(8, dotsPerMetre)
  chunk.setUint32(12, dotsPerMetre)
  chunk.setUint8(16, 1)
  chunk.setInt32(17, crc32(bytes.subarray(headerEnd + 4, headerEnd + 17)))
  return bytes
}

export async function pngOf(figure: Figure): Promise<Uint8Array> {
  const image = Object.assign(new Image(), { src: addressOf(figure) })
  await image.decode()
  const [width, height] = [figure.width, figure.height].map((pixels) => Math.round((pixels * dotsPerInch) / 96))
  const canvas = new OffscreenCanvas(width, height)
  canvas.getContext('2d')?.drawImage(image, 0, 0, width, height)
  return withResolution(new Uint8Array(await (await canvas.convertToBlob()).arrayBuffer()))
}
