import { existsSync, readFileSync } from 'node:fs'
import { posix } from 'node:path'
import { expect, test } from 'vitest'
import { rowbind, scratch } from '../../src/cli/testing/command.js'
import { compileExamples, publicNames, publicOptions } from './compile.js'
import { anchors, parsePage, readManual, readPage, relativeLinks } from './pages.js'

const manual = readManual()
const { path, read, write } = scratch()

// Compiled along with the manual, so that a check which has gone blind cannot pass.
const mistakes = parsePage(
  'mistakes.md',
  [
    '```tsx',
    'const box = <TextBox source={orders} field="ShipNme" />',
    'const core = ds.core',
    '```',
    '```ts',
    '// whole-file.ts',
    'export const count = ds.tables.Orders.rows.count',
    '```',
    '```ts',
    "import { where } from 'rowbind'",
    'decimal.add(1, 2)',
    '```',
  ].join('\n'),
)

test('every example compiles', { timeout: 180_000 }, async () => {
  const generated = await rowbind(['generate', 'src/cli/testing/library.xsd'])
  const guide = readPage('docs/existing-database.md').listings
  const schema = guide.find(({ code }) => code.startsWith('// src/schema.ts')).code
  await rowbind(['generate', write('schema.ts', schema), '--form', 'projects', '-o', path('form.tsx')])
  expect(read('form.tsx')).toContain("computed: ['hours']")
  const listings = [...manual, mistakes].flatMap((page) => page.listings)
  const faults = compileExamples(listings, {
    'library.ts': generated.out,
    'schema.ts': schema,
    'projects-form.tsx': read('form.tsx'),
  })

  const isPlanted = (fault) => fault.startsWith(mistakes.path)
  expect(faults.filter((fault) => !isPlanted(fault)).join('\n')).toBe('')
  expect(faults.filter(isPlanted).map((fault) => Number(fault.split(':')[1]))).toEqual([2, 3, 7, 11])
})

test('every listing names its language, and none hides from the compiler', () => {
  const languages = ['ts', 'tsx', 'sh', 'json', 'html', 'css', 'sql', 'csharp', 'text']
  const odd = manual
    .flatMap((page) => page.listings)
    .filter(
      ({ language, code }) => !languages.includes(language) || /@ts-(ignore|nocheck)|\bas any\b/.test(code),
    )
  expect(odd.map(({ page, line }) => `${page}:${line}`)).toEqual([])
})

test('every relative link leads to a file, and to a heading in it', () => {
  const leadsSomewhere = (from, target) => {
    const [name, anchor] = target.split('#')
    const path = name ? posix.join(posix.dirname(from), name) : from
    return existsSync(path) && (anchor === undefined || anchors(readPage(path)).includes(anchor))
  }
  const broken = [...manual, ...['CHANGELOG.md', 'conformance/README.md'].map(readPage)].flatMap((page) =>
    relativeLinks(page)
      .filter(({ target }) => !leadsSomewhere(page.path, target))
      .map(({ target, line }) => `${page.path}:${line}: ${target}`),
  )
  expect(broken).toEqual([])
})

test("the README's table lists every page", () => {
  const [readme, ...pages] = manual
  const table = readme.prose.split('## Documentation')[1]
  expect(pages.map(({ path }) => path).filter((path) => !table.includes(`](${path})`))).toEqual([])
})

test('the manual names every export', () => {
  const words = new Set(manual.flatMap(({ text }) => text.match(/\w+/g)))
  const names = Object.values(publicNames()).flat()
  expect(names).toContain('DataSet')
  expect(names.filter((name) => !words.has(name))).toEqual([])
})

test('each option is on a page that the list of exports gives for its type', () => {
  const rows = readPage('docs/exports.md').text.split('\n')
  const options = publicOptions()
  const missing = [...options].flatMap(([type, names]) => {
    const pages = rows.findLast((row) => row.includes(`\`${type}\``)).match(/[\w-]+\.md/g)
    const code = pages.flatMap((page) => readPage(`docs/${page}`).text.match(/```.*?```|`[^`]+`/gs))
    const words = code.join(' ').match(/\w+/g)
    return names.filter((name) => !words.includes(name)).map((name) => `${type}.${name}`)
  })
  expect(options.get('ColumnSchema')).toContain('allowNull')
  expect(missing).toEqual([])
})

test('troubleshooting gives each error code, and no other, a cause and a fix', () => {
  const [union] = /type ErrorCode =.*?\n\n/s.exec(readFileSync('src/values/errors.ts', 'utf8'))
  const codes = union.match(/(?<=\| ')\w+/g)
  const section = readPage('docs/troubleshooting.md').prose.split('## Error codes')[1]
  const listed = [...section.matchAll(/^\| `(\w+)` +\| [^|\s][^|]*\| [^|\s][^|]*\|$/gm)].map((row) => row[1])
  expect(codes).toContain('Concurrency')
  expect(listed.toSorted()).toEqual(codes.toSorted())
})
