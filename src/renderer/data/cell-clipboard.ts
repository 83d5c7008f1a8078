import { pastedCells } from '../../files/pasted'
import { tabbedText, withoutGuards } from '../../report/csv'

export interface Pasted {
  values: string[][]
  /** The cells come from a sheet of Lacuna's, and are to stay as they were shown. */
  verbatim?: true
}

/** What a system's clipboard may change: line ends, and characters that it cannot hold. */
const comparable = (text: string): string => text.replace(/\0[^]*|\r|[\uFFFD\p{Cs}]/gu, '')

/**
 * The cells that were last copied. Text on the clipboard is guarded against other programs' formulas, and cannot tell
 * a ditto mark from quoting, so Lacuna's own cells are pasted from here for as long as the clipboard holds their text.
 */
export class CellClipboard {
  private copied?: { values: string[][]; text: string }
  private copying?: Promise<string[][]>

  constructor(private readonly writeText: (text: string) => Promise<unknown>) {}

  /** Takes cells that are still being read, since a paste may follow before they come. */
  async copy(reading: Promise<string[][]>): Promise<void> {
    const copying = (this.copying = reading)
    try {
      const values = await reading
      // A blank last cell needs a line end to be a row at all.
      const text = tabbedText(values).replace(/^$|\n$/, '$&\r\n')
      await this.writeText(text)
      this.copied = { values, text }
    } finally {
      if (this.copying === copying) this.copying = undefined
    }
  }

  /** The copied cells, if this is their text. */
  own(text: string): string[][] | undefined {
    return this.copied && comparable(this.copied.text) === comparable(text) ? this.copied.values : undefined
  }

  async paste(text: string, html?: string): Promise<Pasted> {
    const own = this.copying ? await this.copying : this.own(text)
    if (own) return { values: own, verbatim: true }
    return { values: text ? pastedCells(text, html).map((row) => row.map(withoutGuards)) : [] }
  }
}
