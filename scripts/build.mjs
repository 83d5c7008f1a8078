// Bundles the app, the command line and the library into out/, with the licences of what went in.
import { chmodSync, writeFileSync } from 'node:fs'
import { build } from 'electron-vite'
import { declarationsOf } from './declarations.mjs'
import { licencesOf } from './licences.mjs'

/** @type {string[]} */
const modules = []

/** @type {import('vite').Plugin} */
const listModules = {
  name: 'list-modules',
  generateBundle(_, bundle) {
    for (const file of Object.values(bundle)) if (file.type === 'chunk') modules.push(...file.moduleIds)
  },
}

await build({ logLevel: 'warn', plugins: [listModules] })
writeFileSync('out/third-party-licences.txt', licencesOf(modules))
writeFileSync('out/main/library.d.ts', declarationsOf('src/library/index.ts'))
// npm sets this mode only when it makes the command's link, not when it finds one.
chmodSync('out/main/cli.js', 0o755)
