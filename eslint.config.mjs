import { dirname, relative, resolve, sep } from 'node:path'
import js from '@eslint/js'
import { defineConfig } from 'eslint/config'
import svelte from 'eslint-plugin-svelte'
import globals from 'globals'
import typescript from 'typescript-eslint'

/** What each folder of src may import besides itself and ordinary packages. Types may come from anywhere. */
const layers = {
  engine: [],
  files: ['engine'],
  report: ['engine'],
  protocol: ['engine', 'files', 'report'],
  threads: ['engine', 'files', 'node'],
  cli: ['engine', 'files', 'report', 'threads', 'node'],
  main: ['engine', 'files', 'report', 'protocol', 'threads', 'node', 'electron'],
  preload: ['protocol', 'electron'],
  renderer: ['engine', 'files', 'report'],
}

function layerOf(path) {
  const [top, layer] = relative(import.meta.dirname, path).split(sep)
  return top === 'src' ? layer : undefined
}

const layerRule = {
  create(context) {
    const own = layerOf(context.filename)
    const check = (node) => {
      const source = node.source?.value
      if (typeof source !== 'string' || node.importKind === 'type' || node.exportKind === 'type') return
      const runtime = /^(node(?=:)|electron$)/.exec(source)?.[0]
      const target = source.startsWith('.') ? layerOf(resolve(dirname(context.filename), source)) : runtime
      if (target && target !== own && !layers[own].includes(target))
        context.report({ node, message: `${own} may not import ${target}` })
    }
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportNamedDeclaration: check,
      ExportAllDeclaration: check,
    }
  },
}

export default defineConfig(
  { ignores: ['out', 'dist', 'test-results'] },
  js.configs.recommended,
  typescript.configs.strict,
  svelte.configs.recommended,
  {
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
    rules: { 'no-eval': 'error', 'no-new-func': 'error', eqeqeq: 'error' },
  },
  { files: ['**/*.svelte', '**/*.svelte.ts'], languageOptions: { parserOptions: { parser: typescript.parser } } },
  {
    files: ['src/**'],
    plugins: { lacuna: { rules: { layers: layerRule } } },
    rules: {
      'lacuna/layers': 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  {
    files: ['tests/{e2e,install,bench}/**'],
    rules: {
      'no-restricted-syntax': [
        'error',
        { selector: 'Literal[value=/^(Control|Meta)\\+/]', message: 'Press ControlOrMeta, since macOS wants Meta.' },
        {
          selector: 'CallExpression[callee.property.name=process]',
          message: 'On Windows this is a shell: use app.pid.',
        },
      ],
    },
  },
  // Kernels are AssemblyScript, whose own compiler checks them, and whose constants may need all 64 bits.
  { files: ['**/*.as.ts'], rules: { 'no-loss-of-precision': 'off' } },
  {
    files: ['src/engine/**', 'src/files/**', 'src/report/**'],
    rules: { 'no-restricted-globals': ['error', 'window', 'document', 'process', 'require', 'fetch'] },
  },
)
