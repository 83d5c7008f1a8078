import { CellClipboard } from '../data/cell-clipboard'
import { ask } from './bridge'
import { isTextField } from './focus'

export const cellClipboard = new CellClipboard((text) => ask('copy', { text }))

/** A cell that is pasted into a field arrives as it was shown, without its guard or quotation marks. */
export function pasteIntoField(event: ClipboardEvent): void {
  const cells = cellClipboard.own(event.clipboardData?.getData('text/plain') ?? '')?.flat()
  if (cells?.length !== 1 || !isTextField()) return
  event.preventDefault()
  document.execCommand('insertText', false, cells[0])
}
