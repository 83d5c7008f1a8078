import { clipboard, ClipboardItem, nativeImage } from 'electron'

/** Before Electron 44 there is no ClipboardItem, and `write` takes a plain object. */
async function write(byType: Record<string, string | Blob>, older: () => object): Promise<undefined> {
  await clipboard.write(ClipboardItem ? [new ClipboardItem(byType)] : (older() as never))
}

/** Ends when the clipboard holds the text, so that nothing is cut before it is safe. */
export async function copyText(text: string, html?: string): Promise<undefined> {
  if (html === undefined) await clipboard.writeText(text)
  else await write({ 'text/plain': text, 'text/html': html }, () => ({ text, html }))
}

export function copyPicture(png: Uint8Array): Promise<undefined> {
  const bytes = Buffer.from(png)
  return write({ 'image/png': new Blob([bytes], { type: 'image/png' }) }, () => ({
    image: nativeImage.createFromBuffer(bytes),
  }))
}

/** What a spreadsheet offers beside its text; blank if there is none. */
export async function clipboardHtml(): Promise<string> {
  if (!ClipboardItem) return (clipboard as unknown as { readHTML(): string }).readHTML()
  const item = (await clipboard.read()).find(({ types }) => types.includes('text/html'))
  return item ? (await item.getType('text/html')).text() : ''
}
