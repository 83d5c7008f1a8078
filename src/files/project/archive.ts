import { unzipSync, zipSync, type UnzipFileFilter } from 'fflate'
import { crc32, quoted, Refusal } from '../../engine'
import { damagedProject, type Parts } from './manifest'

const mostBytes = 3_000_000_000

/** The checksums in the zip's directory, in order. fflate does not check them, and a flipped bit could change a number. */
function statedChecksums(bytes: Uint8Array): number[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
  let end = bytes.length - 22
  while (view.getUint32(end, true) !== 0x06054b50) end--
  let entry = view.getUint32(end + 16, true)
  return Array.from({ length: view.getUint16(end + 10, true) }, () => {
    const checksum = view.getInt32(entry + 16, true)
    entry += 46 + [28, 30, 32].reduce((total, field) => total + view.getUint16(entry + field, true), 0)
    return checksum
  })
}

function checkSize(bytes: number, subject: string): void {
  if (bytes > mostBytes)
    throw new Refusal(
      'too-large',
      `${subject} holds more than 3 GB, the most for a project. Keep fewer data sets in it.`,
    )
}

export function zipParts(parts: Parts): Uint8Array {
  const size = [...parts.values()].reduce((total, { length }) => total + length, 0)
  checkSize(size, 'The project')
  return zipSync(Object.fromEntries(parts), { level: size > 5_000_000 ? 1 : 6 })
}

export function unzipParts(bytes: Uint8Array, fileName: string): Parts {
  const names: string[] = []
  let size = 0
  try {
    const listOnly: UnzipFileFilter = ({ name, originalSize }) => {
      names.push(name)
      size += originalSize
      return false
    }
    unzipSync(bytes, { filter: listOnly })
    checkSize(size, quoted(fileName))
    const [files, checksums] = [unzipSync(bytes), statedChecksums(bytes)]
    const altered = names.find((name, index) => crc32(files[name]) !== checksums[index])
    if (altered !== undefined) throw damagedProject(fileName, `its part ${quoted(altered)} has been altered`)
    return new Map(Object.entries(files))
  } catch (error) {
    throw error instanceof Refusal ? error : damagedProject(fileName, 'it is not a whole zip file')
  }
}
