import { indices } from '../../../numeric/vector'
import type { GroupingFactor } from '../grouping/factor'

/** In operations on words, after which the remaining levels keep their order. */
const mostWork = 1e8
/** Once every level is linked to this share of those left, their order hardly matters. */
const denseShare = 0.9

function bitCount(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555)
  const fours = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333)
  return Math.imul((fours + (fours >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24
}

/** Adds a set to the one at `at`, and gives the size of their union. */
function unite(sets: Int32Array, at: number, set: Int32Array): number {
  let size = 0
  for (let word = 0; word < set.length; word++) size += bitCount((sets[at + word] |= set[word]))
  return size
}

/**
 * A fill-reducing order of a grouping's levels: minimum degree (Tinney and Walker 1967, Proceedings of the IEEE), and
 * then a postorder of the elimination tree. Two levels are linked when they share a group of `first`.
 */
export function eliminationOrder(first: GroupingFactor, { codes, levels }: GroupingFactor): number[] {
  const count = levels.length
  const words = Math.ceil(count / 32)
  // Each level's set of neighbours, which holds the level itself.
  const [links, degrees, set] = [count * words, count, words].map((length) => new Int32Array(length))
  for (let group = 0; group < first.levels.length; group++) {
    const [from, to] = [first.starts[group], first.starts[group + 1]]
    set.fill(0)
    for (let at = from; at < to; at++) set[codes[first.order[at]] >> 5] |= 1 << codes[first.order[at]]
    for (let at = from; at < to; at++)
      for (let word = 0, own = codes[first.order[at]] * words; word < words; word++) links[own + word] |= set[word]
  }
  set.fill(0)
  for (let level = 0; level < count; level++) degrees[level] = unite(links, level * words, set)

  const [left, chosen]: number[][] = [indices(count), []]
  const areLinked = (one: number, other: number): boolean => (links[one * words + (other >> 5)] & (1 << other)) !== 0
  for (let work = 0; work < mostWork;) {
    let place = 0
    for (let i = 1; i < left.length; i++) if (degrees[left[i]] < degrees[left[place]]) place = i
    if (degrees[left[place]] >= denseShare * left.length) break
    const [level] = left.splice(place, 1)
    chosen.push(level)
    set.set(links.subarray(level * words, (level + 1) * words))
    set[level >> 5] &= ~(1 << level)
    for (let i = 0; i < left.length; i++) {
      if (!areLinked(level, left[i])) continue
      links[left[i] * words + (level >> 5)] &= ~(1 << level)
      degrees[left[i]] = unite(links, left[i] * words, set)
    }
    work += degrees[level] * words
  }

  // A level's parent is its first later neighbour among those chosen. The last list holds those with none.
  const children = indices(chosen.length + 1).map((): number[] => [])
  chosen.forEach((level, step) => {
    let parent = step + 1
    while (parent < chosen.length && !areLinked(level, chosen[parent])) parent++
    children[parent].push(step)
  })
  const [pending, reversed]: number[][] = [children[chosen.length], []]
  for (let step = pending.pop(); step !== undefined; step = pending.pop()) {
    reversed.push(chosen[step])
    pending.push(...children[step])
  }
  return [...reversed.reverse(), ...left]
}
