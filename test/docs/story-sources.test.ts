import { posix } from 'node:path'
import { storyNameFromExport, toId } from 'storybook/internal/csf'
import ts from 'typescript'
import { expect, test } from 'vitest'
import { shownSource } from '../../.storybook/shown-source.js'

const pages = Object.entries(import.meta.glob('../../stories/**/*.stories.tsx', { eager: true }))

/** The compiler's codes for a name that is unknown, or is declared twice. */
const NAME_FAULTS = [2300, 2304, 2393, 2440, 2451, 2552, 18004]

function nameFaults(sources: Map<string, string>): string[] {
  // Without the packages' types, a check of every story takes seconds.
  const options = { noResolve: true, types: [], jsx: ts.JsxEmit.Preserve, target: ts.ScriptTarget.ESNext }
  const host = ts.createCompilerHost(options)
  host.readFile = (path) => sources.get(path) ?? ts.sys.readFile(path)
  const program = ts.createProgram([...sources.keys()], options, host)
  return [...sources.keys()].flatMap((path) =>
    program
      .getSemanticDiagnostics(program.getSourceFile(path))
      .filter(({ code }) => NAME_FAULTS.includes(code))
      .map(({ messageText }) => `${path}: ${ts.flattenDiagnosticMessageText(messageText, ' ')}`),
  )
}

test('the code under each story is a whole file', { timeout: 180_000 }, async () => {
  const sources = new Map<string, string>()
  for (const [path, { default: meta, ...stories }] of pages) {
    if (meta.parameters?.files) continue
    for (const [name, story] of Object.entries(stories)) {
      const id = toId(meta.title, storyNameFromExport(name))
      sources.set(`${id}.tsx`, await shownSource(path, id, { ...meta.args, ...story.args }))
    }
  }
  expect(sources.get('controls-textbox--multiline.tsx')).toContain('field="Notes" multiline />')
  const isWhole = (code) =>
    /^export default /m.test(code) && !/from '(\.|@storybook)|"(stack|row)"/.test(code)
  expect([...sources].filter(([, code]) => !isWhole(code)).map(([path]) => path)).toEqual([])

  sources.set('mistake.tsx', 'export default () => <Unseen />')
  expect(nameFaults(sources)).toEqual(["mistake.tsx: Cannot find name 'Unseen'."])
})

test('a recipe shows every file that it imports', () => {
  const unseen = pages.flatMap(([path, { default: meta }]) => {
    const files = meta.parameters?.files ?? {}
    const shown = Object.keys(files).map((name) => posix.parse(name).name)
    const imported = Object.values(files).flatMap((code) => code.match(/(?<=')\.\.?\/[^']+/g) ?? [])
    return imported
      .filter((each) => !shown.includes(posix.parse(each).name))
      .map((each) => `${path}: ${each}`)
  })
  expect(unseen).toEqual([])
})
