/** Its multiples, modulo 1, are spread evenly and have no period. */
const inverseGoldenRatio = 0.6180339887498949

/** At most `most` of `count` rows, one from each equal stretch, at places that follow no period of the data. */
export function spreadRows(count: number, most: number): Int32Array {
  const rows = new Int32Array(Math.min(count, most))
  const stretch = count / rows.length
  for (let i = 0, from = 0; i < rows.length; i++) {
    const to = i + 1 < rows.length ? Math.floor((i + 1) * stretch) : count
    const turns = i * inverseGoldenRatio
    rows[i] = from + Math.floor((turns - Math.floor(turns)) * (to - from))
    from = to
  }
  return rows
}
