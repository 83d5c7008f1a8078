import js from '@eslint/js'
import { defineConfig } from 'eslint/config'
import svelte from 'eslint-plugin-svelte'
import globals from 'globals'
import typescript from 'typescript-eslint'
import { importRule } from './scripts/import-rules.mjs'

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
    plugins: { lacuna: { rules: { imports: importRule } } },
    rules: {
      'lacuna/imports': 'error',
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
