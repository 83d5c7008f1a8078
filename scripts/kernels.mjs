// A Vite plugin. It compiles every *.as.ts under src/engine into one WebAssembly module, imported as "virtual:kernels".
import { createHash } from 'node:crypto'
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { run, tool } from './commands.mjs'

const name = 'virtual:kernels'
// No heap and no stack: threads share the memory, and a kernel touches only the addresses that it is given.
// The warnings turned off concern SIMD values in exports, which only other kernels call, and 64-bit addresses.
const flags =
  '-O3 --noAssert --runtime stub --enable simd,threads --importMemory --noExportMemory --sharedMemory --initialMemory 1 --maximumMemory 65536 --use abort= --disableWarning 112 --disableWarning 201'

/** @param {string[]} sources */
function compile(sources) {
  const hash = createHash('sha256').update(flags + sources.map((path) => readFileSync(path, 'utf8')).join())
  const folder = join('node_modules', '.cache', 'lacuna')
  const cached = join(folder, `kernels-${hash.digest('hex').slice(0, 16)}.wasm`)
  if (!existsSync(cached)) {
    const fresh = `${cached}.${process.pid}.wasm`
    mkdirSync(folder, { recursive: true })
    run([...tool('assemblyscript', 'asc'), ...sources, ...flags.split(' '), '--outFile', fresh])
    renameSync(fresh, cached)
  }
  return readFileSync(cached)
}

/** @returns {import('vite').Plugin} */
export function kernels() {
  return {
    name: 'kernels',
    resolveId: (id) => (id === name ? `\0${name}` : undefined),
    load(id) {
      if (id !== `\0${name}`) return undefined
      const files = readdirSync('src/engine', { recursive: true, encoding: 'utf8' })
      const sources = files.flatMap((file) => (file.endsWith('.as.ts') ? join('src/engine', file) : [])).sort()
      for (const path of sources) this.addWatchFile(resolve(path))
      return `export default Uint8Array.from(atob('${compile(sources).toString('base64')}'), (letter) => letter.charCodeAt(0))`
    },
  }
}
