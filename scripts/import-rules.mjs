// ESLint rules that hold the layers of src and the floors of the engine. docs/architecture.md describes both.
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs'
import { dirname, join, relative, resolve, sep } from 'node:path'
import typescript from 'typescript'
import { repository } from './commands.mjs'

/**
 * What each folder of src may import besides itself and ordinary packages. Types may come from any of them.
 * @type {Record<string, string[]>}
 */
const layers = {
  engine: [],
  files: ['engine'],
  report: ['engine'],
  protocol: ['engine', 'files', 'report'],
  threads: ['engine', 'files', 'node'],
  library: ['engine', 'files', 'threads', 'node'],
  cli: ['engine', 'files', 'report', 'threads', 'library', 'node'],
  main: ['engine', 'files', 'report', 'protocol', 'threads', 'node', 'electron'],
  preload: ['protocol', 'electron'],
  renderer: ['engine', 'files', 'report'],
}

/** Each may import only those before it, types included. */
const floors =
  'numeric result table options formula em inference regression latent contract models analysis index.ts'.split(' ')

const source = join(repository, 'src')

/** @param {string} path */
const partsOf = (path) => relative(source, path).split(sep)

/**
 * @param {string} from
 * @param {string} specifier
 */
function fileOf(from, specifier) {
  const path = resolve(dirname(from), specifier)
  return [`${path}.ts`, join(path, 'index.ts')].find(existsSync) ?? path
}

/** @type {Map<string, { changed: number, imports: string[] }>} */
const known = new Map()

/** @param {string} path */
function importsOf(path) {
  const changed = statSync(path).mtimeMs
  if (known.get(path)?.changed !== changed) {
    const names = typescript.preProcessFile(readFileSync(path, 'utf8')).importedFiles.map(({ fileName }) => fileName)
    known.set(path, {
      changed,
      imports: names.filter((name) => name.startsWith('.')).map((name) => fileOf(path, name)),
    })
  }
  return known.get(path)?.imports ?? []
}

/**
 * The imports among the files and folders that lie directly in one folder. A folder imports what any file in it does.
 * @param {string[]} folder its parts below src
 */
function graphOf(folder) {
  const root = join(source, ...folder)
  /** @type {Map<string, Set<string>>} */
  const graph = new Map()
  for (const file of readdirSync(root, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.ts'))) {
    const [own] = file.split(sep)
    const targets = importsOf(join(root, file)).map((path) => relative(root, path).split(sep)[0])
    graph.set(own, new Set([...(graph.get(own) ?? []), ...targets.filter((name) => name !== own && name !== '..')]))
  }
  return graph
}

/**
 * A shortest chain of imports, if there is one.
 * @param {Map<string, Set<string>>} graph
 * @param {string} from
 * @param {string} to
 */
function chainBetween(graph, from, to) {
  const chains = new Map([[from, [from]]])
  for (const [last, chain] of chains)
    for (const next of graph.get(last) ?? []) if (!chains.has(next)) chains.set(next, [...chain, next])
  return chains.get(to)
}

/**
 * @param {string[]} own
 * @param {string[]} target
 * @param {(folder: string[]) => Map<string, Set<string>>} graphIn
 */
function faultInEngine(own, target, graphIn) {
  const depth = own.findIndex((part, at) => part !== target[at])
  const [mine, theirs] = [own[depth], target[depth]]
  if (depth === 1) {
    const isBelow = floors.includes(theirs) && floors.indexOf(theirs) < floors.indexOf(mine)
    return isBelow ? undefined : `${mine} may not import ${theirs}: the floors are ${floors.join(', ')}`
  }
  if (depth === 2 && own[1] === 'models' && own.length > 3)
    return `${mine} may not import ${theirs}: move what families share to a lower floor`
  const chain = chainBetween(graphIn(own.slice(0, depth)), theirs, mine)
  return chain && `This import closes a circle: ${[mine, ...chain].join(' → ')}`
}

/** @type {import('eslint').Rule.RuleModule} */
export const importRule = {
  create(context) {
    const own = partsOf(context.filename)
    const [layer] = own
    /** @type {Map<string, Map<string, Set<string>>>} */
    const graphs = new Map()
    /** @param {string[]} folder */
    function graphIn(folder) {
      const graph = graphs.get(folder.join()) ?? graphOf(folder)
      graphs.set(folder.join(), graph)
      return graph
    }

    /**
     * @param {string} specifier
     * @param {boolean} isType
     */
    function faultOf(specifier, isType) {
      const runtime = /^(node(?=:)|electron$)/.exec(specifier)?.[0]
      const target = specifier.startsWith('.') ? partsOf(fileOf(context.filename, specifier)) : [runtime]
      const [other] = target
      if (other === undefined || other === '..') return undefined
      if (other === 'engine' && layer === 'engine') return faultInEngine(own, /** @type {string[]} */ (target), graphIn)
      if (other === 'engine' && target[1] !== 'index.ts') return 'Import the engine through its index.ts'
      const isAllowed = other === layer || layers[layer].includes(other) || (isType && layer !== 'engine')
      return isAllowed ? undefined : `${layer} may not import ${other}`
    }

    /** @param {import('eslint').Rule.Node & { source?: object | null, importKind?: string, exportKind?: string }} node */
    function check(node) {
      const specifier = node.source && 'value' in node.source ? node.source.value : undefined
      const message =
        typeof specifier === 'string' && faultOf(specifier, (node.importKind ?? node.exportKind) === 'type')
      if (message) context.report({ node, message })
    }
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportNamedDeclaration: check,
      ExportAllDeclaration: check,
    }
  },
}
