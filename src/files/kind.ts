import { quoted, Refusal } from '../engine'

export type FileKind = 'zip' | 'compound' | 'text'

const otherKinds: [signature: RegExp, description: string][] = [
  [/^%PDF-/, 'a PDF document'],
  [/^(\x89PNG|\xff\xd8\xff|GIF8[79]a)/, 'a picture'],
  [/^([^ -~\x80-\xff]\x8b|BZh\d1AY|\xfd7zXZ|7z\xbc\xaf|Rar!)/s, 'a compressed file or R data file'],
  [/^RD[AX][23]\n/, 'an R data file'],
  [/^\$FL[23]/, 'an SPSS data file'],
  [/^<stata_dta>/, 'a Stata data file'],
  [/^HEADER RECORD\*{7}|SAS FILE/, 'a SAS data file'],
  [/^SQLite format 3/, 'an SQLite database'],
  [/^PAR1[^ -~]/, 'a Parquet file'],
  [/^\{\\rtf/, 'a word-processor document'],
]

export function wrongKind(fileName: string, description: string): Refusal {
  return new Refusal(
    'wrong-kind',
    `${quoted(fileName)} is ${description}, not a table that Lacuna reads. Save the data as CSV, xlsx, xls or ods.`,
  )
}

export function damaged(fileName: string): Refusal {
  return new Refusal(
    'damaged-file',
    `${quoted(fileName)} is truncated or damaged, as after an interrupted download. Copy or save it again.`,
  )
}

export function passwordProtected(fileName: string): Refusal {
  return new Refusal(
    'password-protected',
    `${quoted(fileName)} is protected by a password. Open it in a spreadsheet program and save a copy without one.`,
  )
}

/** Goes by content, since programs write tab-separated text or HTML and call it .xls. */
export function kindOf(bytes: Uint8Array, fileName: string): FileKind {
  const start = String.fromCharCode(...bytes.subarray(0, 128))
  if (start.startsWith('PK\x03\x04') || start.startsWith('PK\x05\x06')) return 'zip'
  if (start.startsWith('\xd0\xcf\x11\xe0')) return 'compound'
  // The earliest xls files are a bare stream of records, which opens with record type 9.
  if (bytes[0] === 9 && bytes[1] <= 8 && bytes[2] <= 16 && bytes[3] === 0 && bytes[2] % 2 === 0) return 'compound'
  const other = otherKinds.find(([signature]) => signature.test(start))
  if (other) throw wrongKind(fileName, other[1])
  return 'text'
}
