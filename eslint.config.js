import js from '@eslint/js'
import reactHooks from 'eslint-plugin-react-hooks'
import { defineConfig, globalIgnores } from 'eslint/config'
import tseslint from 'typescript-eslint'

/** From top to bottom. A layer imports only from those below it. */
const layers = [
  ['cli'],
  ['server'],
  ['studio'],
  ['components', 'locales'],
  ['react'],
  ['odata'],
  ['xml', 'sheets', 'codegen'],
  ['undo', 'drafts', 'live', 'remote'],
  ['adapters'],
  ['protocol'],
  ['binding'],
  ['views'],
  ['data'],
  ['expression'],
  ['values'],
]
const userInterface = ['studio', 'components', 'react']
const nodeOnly = ['cli', 'server']
const tests = ['**/*.test.{ts,tsx}', '**/*.test-d.{ts,tsx}', '**/testing/**']

/** The files that work on a table's records, through data/bulk.ts, because a million row objects would cost too much. */
const bulkWork = [
  'src/views/**',
  'src/binding/{item-table,item-writer,list-completeness,related-lists}.ts',
  'src/remote/{listing,request,shown-list}.ts',
  'src/xml/{read-xml,rows/*,transport/diffgram-transport}.ts',
  'src/sheets/{export/export-table,import/apply-rows,import/convert-rows,import/table-probe}.ts',
  'src/components/{inspector/read-rows,lists/lookup,lists/lookup-indexes,pivot/local-groups,sheets/export-file,sheets/import-target}.ts',
  'src/components/grid/{read-state,features/tree-rules,clipboard/{judge-together,range-actions},rows/{details,server-rows,server-total,summary}}.ts',
  'src/server/filter/translator.ts',
]

function importRules(layer, depth, files = [`src/${layer}/**`], modules = 'contract') {
  const closed = layers
    .slice(0, depth + 1)
    .flat()
    .filter((other) => other !== layer)
  if (nodeOnly.includes(layer)) closed.push(...userInterface)
  // The server has a live/ of its own, and no use for the client's.
  const others = layers.flat().filter((other) => other !== layer && !(layer === 'server' && other === 'live'))
  const patterns = [
    { regex: `^(\\.\\./)+(${closed.join('|')})/`, message: `${layer}/ may import only the layers below it.` },
    {
      regex: `^(\\.\\./)+(${others.join('|')})/(?!(${modules})\\.js$)`,
      message: "Import another layer's contract.js.",
    },
    { regex: '^rowbind($|/)|^(\\.\\./)+index\\.js$', message: 'Import the module, not an entry point.' },
  ]
  if (!userInterface.includes(layer)) {
    patterns.push({
      regex: '^(react|react-dom)($|/)|^zustand$',
      message: `${layer}/ must work without React.`,
    })
  }
  if (!nodeOnly.includes(layer)) {
    patterns.push({ regex: '^node:|^(kysely|pg)$|pglite', message: `${layer}/ must work in a browser.` })
  }
  return {
    files,
    ignores: [...tests, '**/*.css'],
    rules: { 'no-restricted-imports': ['error', { patterns }] },
  }
}

export default defineConfig(
  globalIgnores(['dist', 'storybook-static', 'test-results', 'playwright-report', '.data', '**/.next']),
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    files: ['**/*.js'],
    languageOptions: { globals: { console: 'readonly', process: 'readonly', URL: 'readonly' } },
  },
  { files: ['**/*.{ts,tsx}'], extends: [reactHooks.configs.flat.recommended], ignores: ['e2e/**'] },
  {
    files: ['src/**/*.{ts,tsx}'],
    ignores: tests,
    rules: {
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      'no-eval': 'error',
      'no-new-func': 'error',
    },
  },
  {
    files: ['src/**/*.{ts,tsx}'],
    ignores: [...tests, 'src/react/versions.ts'],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector:
            "ImportDeclaration[source.value='react'] > ImportSpecifier[imported.name=/^(use|useLayoutEffect|useEffectEvent|useActionState|useOptimistic|Activity)$/]",
          message: 'React 18 lacks this, or warns of it. See react/versions.ts.',
        },
        {
          selector: 'JSXOpeningElement > JSXIdentifier[name=/Context$/]',
          message: 'React 18 needs .Provider.',
        },
      ],
    },
  },
  layers.flatMap((names, depth) =>
    names.flatMap((layer) => [
      importRules(layer, depth),
      importRules(
        layer,
        depth,
        bulkWork.map((glob) => [glob, `src/${layer}/**`]),
        'contract|bulk',
      ),
    ]),
  ),
  {
    files: ['src/index.ts'],
    rules: {
      'no-restricted-imports': [
        'error',
        { patterns: [{ regex: '^\\./data/.*/', message: 'Import data/contract.js.' }] },
      ],
    },
  },
  {
    files: ['{demo,stories,conformance}/**/*.{ts,tsx}'],
    rules: {
      'no-restricted-imports': [
        'error',
        { patterns: [{ regex: '(^|/)src/', message: 'Import the package by its public entry points.' }] },
      ],
    },
  },
)
