import { TooLarge } from '../too-large'
import { growMemory, pageBytes, theMachine } from './machine'

/** The first page holds the kernels' constants. Addresses stay below 2^32. */
const [firstAddress, mostBytes] = [pageBytes, 65535 * pageBytes]
/** A cache line, so that two threads' outputs need not share one. */
const alignment = 64

export type Arrays<Name extends string> = Record<Name, Float64Array>

let resident: object | undefined

/**
 * A problem's arrays in the kernels' memory. That memory holds one workspace at a time, so nothing is ever freed: a
 * workspace that has been displaced is filled again when it is next entered, and loses whatever else it held.
 */
export class Workspace<Name extends string> {
  /** Each array's address, for kernels. */
  readonly at = {} as Record<Name, number>
  private readonly end: number
  private arrays?: Arrays<Name>

  /** `lengths` counts doubles. `fill` is given arrays of zeros. */
  constructor(
    private readonly lengths: Record<Name, number>,
    private readonly fill: (arrays: Arrays<Name>) => void,
  ) {
    let address = firstAddress
    for (const name of Object.keys(lengths) as Name[]) {
      this.at[name] = address
      address += alignment * Math.ceil((8 * lengths[name]) / alignment)
    }
    if (address > mostBytes)
      throw new TooLarge('This fit needs more than 4 GB of working memory. Use fewer rows, or a smaller model.')
    this.end = address
  }

  /** Call it before each use of the arrays or their addresses. */
  enter(): Arrays<Name> {
    if (resident === this && this.arrays) return this.arrays
    const { memory } = theMachine()
    const used = Math.min(this.end, memory.buffer.byteLength)
    growMemory(this.end)
    new Uint8Array(memory.buffer).fill(0, firstAddress, used)
    const names = Object.keys(this.at) as Name[]
    this.arrays ??= Object.fromEntries(
      names.map((name) => [name, new Float64Array(memory.buffer, this.at[name], this.lengths[name])]),
    ) as Arrays<Name>
    resident = undefined
    this.fill(this.arrays)
    // eslint-disable-next-line @typescript-eslint/no-this-alias
    resident = this
    return this.arrays
  }
}

/** The same memory as whole numbers, two to a double. */
export function asIntegers({ buffer, byteOffset, length }: Float64Array): Int32Array {
  return new Int32Array(buffer, byteOffset, 2 * length)
}
