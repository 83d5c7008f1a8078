import Papa from 'papaparse'

/** A field in quotation marks, which ends where its cell does. */
const quotedField = /"([^"]*(?:""[^"]*)*)"(?=[\t\r\n]|$)/y
/** R's write.table puts a backslash before a quotation mark, where others double it. */
const escapedField = /"((?:[^"\t\r\n]*\\")+[^"\t\r\n]*)"(?=[\t\r\n]|$)/y
const plainField = /[^\t\r\n]*/y

function split(text: string, isQuoting: (inside: string) => boolean): string[][] {
  const rows: string[][] = [[]]
  for (let at = 0; ; at += text.startsWith('\r\n', at) ? 2 : 1) {
    quotedField.lastIndex = escapedField.lastIndex = plainField.lastIndex = at
    const escaped = escapedField.exec(text)
    const quoted = escaped ?? quotedField.exec(text)
    const [whole, inside] = quoted && isQuoting(quoted[1]) ? quoted : (plainField.exec(text) ?? [''])
    rows[rows.length - 1].push(inside?.replaceAll(escaped ? '\\"' : '""', '"') ?? whole)
    at += whole.length
    if (at >= text.length) return rows
    if (text[at] !== '\t') rows.push([])
  }
}

/**
 * The cells in another program's clipboard. Spreadsheets quote only a cell that holds a line break, so any other
 * quotation mark of theirs is text: a quotation, inches or a ditto mark. Programs such as R quote all text.
 * @param html what a spreadsheet offers beside the text, and which tells the number of rows
 */
export function pastedCells(clipboard: string, html = ''): string[][] {
  const text = clipboard.replace(/\r?\n$|\r$/, '')
  const literal = split(text, () => false)
  const isRectangle = literal.every((row) => row.length === literal[0].length)
  const tableRows = html.match(/<tr[\s>]/gi)?.length
  if (isRectangle && tableRows === literal.length) return literal
  return split(text, (inside) => {
    const isDittoMark = /^[\t\r\n]/.test(inside)
    if (isDittoMark || (isRectangle && inside.includes('\t'))) return false
    return tableRows === undefined || /[\t\r\n]/.test(inside)
  })
}

/** The clipboard as the text of a file, in which a spreadsheet's own quotation marks cannot be taken for quoting. */
export function pastedFile(text: string, html: string): string {
  return text.includes('"') && /<tr[\s>]/i.test(html)
    ? Papa.unparse(pastedCells(text, html), { delimiter: '\t' })
    : text
}
