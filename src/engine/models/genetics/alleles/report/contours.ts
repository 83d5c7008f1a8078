import { indices, sum, type Vector } from '../../../../numeric/vector'

const divisions = 44

/** The first allele's corner is on the left, the second's on the right and the third's at the top. */
export const placeOf = ([, second, third]: Iterable<number>): number[] => [
  second + third / 2,
  (third * Math.sqrt(3)) / 2,
]

/** Marching triangles over the part of the simplex above `floor`. Returns a function from a level to its segments. */
export function contoursOf(valueAt: (frequencies: Vector) => number, floor: Vector): (level: number) => number[][] {
  const side = 1 - sum(floor)
  const nodes = indices(divisions + 1).map((i) =>
    indices(divisions + 1 - i).map((j) => {
      // Just inside the edges, where the log-likelihood may be infinite.
      const barycentric = [i, j, divisions - i - j].map((steps) => (steps + 0.02) / (divisions + 0.06))
      const frequencies = floor.map((least, at) => least + side * barycentric[at])
      return { place: placeOf(frequencies), value: valueAt(frequencies) }
    }),
  )
  const triangles = nodes.flatMap((row, i) =>
    row.slice(1).flatMap((node, j) => {
      const [below, beyond] = [nodes[i + 1][j], nodes[i + 1].at(j + 1)]
      return [[row[j], node, below], ...(beyond ? [[node, below, beyond]] : [])]
    }),
  )
  return (level) =>
    triangles
      .filter((corners) => corners.some(({ value }) => value < level) && corners.some(({ value }) => value >= level))
      .map((corners) =>
        corners.flatMap((from, at) => {
          const to = corners[(at + 1) % 3]
          if (from.value < level === to.value < level) return []
          const share = (level - from.value) / (to.value - from.value)
          return from.place.map((start, axis) => start + share * (to.place[axis] - start))
        }),
      )
      .filter((ends) => ends.every(Number.isFinite))
}
