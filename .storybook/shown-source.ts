import * as babel from 'prettier/plugins/babel'
import * as estree from 'prettier/plugins/estree'
import { format } from 'prettier/standalone'
import { sampleSource, type State } from '../stories/controls/sample.js'
import { type Declaration, type Module, readModule } from './declarations.js'

const FILES = import.meta.glob<string>('../stories/**/*.{ts,tsx}', {
  query: '?raw',
  import: 'default',
  eager: true,
})

/** What the code that stands for `useSample` needs. */
const SAMPLE_IMPORTS = `import { useEffect } from 'react'
import { useBindingSource, useDataSet } from 'rowbind/react'
import { loadShop, shop } from '../controls/sample.js'
`

/** The classes of preview.css, which an application does not have. */
const LAYOUTS: Record<string, string> = {
  stack: "{ display: 'flex', flexDirection: 'column', gap: 16 }",
  row: "{ display: 'flex', flexWrap: 'wrap', gap: 16 }",
}

type Args = Record<string, unknown>

/** Formats code as it would stand in an application. */
export function tidy(code: string): Promise<string> {
  const styled = code.replace(/className="(stack|row)"/g, (_, name: string) => `style={${LAYOUTS[name]}}`)
  return format(styled, {
    parser: 'babel-ts',
    plugins: [babel, estree],
    semi: false,
    singleQuote: true,
    objectWrap: 'collapse',
    printWidth: 100,
  })
}

function attribute([name, value]: [string, unknown]): string {
  if (value === undefined) return ''
  if (value === true) return name
  const literal = JSON.stringify(value)
  return typeof value === 'string' && !/[\\&]/.test(literal) ? `${name}=${literal}` : `${name}={${literal}}`
}

/** A file without what only Storybook and the tests need. */
function textOf(path: string, { state, ...props }: Args): string {
  const text = FILES[path]!.replace(/^ *useExposed\([^)]*\)\n/gm, '')
  const sampled = text.replace(/const \{[^}]*\} = useSample\(\)/g, () =>
    sampleSource(state as State, props.field as string | undefined),
  )
  return (sampled === text ? text : SAMPLE_IMPORTS + sampled)
    .replace(/\(args: [^)]+\)/g, '()')
    .replaceAll('{...args}', () => Object.entries(props).map(attribute).join(' '))
}

function resolve(from: string, specifier: string): string {
  const stem = `..${new URL(specifier, `file://${from.slice(2)}`).pathname}`.replace(/\.js$/, '')
  return `${stem}.ts` in FILES ? `${stem}.ts` : `${stem}.tsx`
}

/** Collects declarations, each after those that it uses, and the imports that they need from packages. */
class Collector {
  readonly declarations: Declaration[] = []
  private readonly imports = new Map<string, Map<string, string>>()
  private readonly effects = new Set(['rowbind/styles.css'])
  private readonly modules = new Map<string, Module>()
  private readonly seen = new Set<Declaration>()

  constructor(private readonly args: Args) {}

  async read(path: string): Promise<Module> {
    if (!this.modules.has(path)) this.modules.set(path, await readModule(textOf(path, this.args)))
    return this.modules.get(path)!
  }

  async add(path: string, name: string): Promise<void> {
    const { declarations, imports, effects } = await this.read(path)
    const [declaration, imported] = [declarations.get(name), imports.get(name)]
    for (const effect of effects) this.effects.add(effect)
    if (declaration && !this.seen.has(declaration)) {
      this.seen.add(declaration)
      for (const used of declaration.uses) await this.add(path, used)
      this.declarations.push(declaration)
    } else if (imported?.from.startsWith('.')) {
      await this.add(resolve(path, imported.from), imported.name)
    } else if (imported) {
      const names = this.imports.get(imported.from) ?? new Map<string, string>()
      // An import of the value also gives its type.
      if (names.get(name) !== name) this.imports.set(imported.from, names.set(name, imported.code))
    }
  }

  get header(): string {
    const named = [...this.imports].map(
      ([from, names]) =>
        `import { ${[...names.keys()].sort().map((name) => names.get(name))} } from '${from}'`,
    )
    return [...named, ...[...this.effects].map((effect) => `import '${effect}'`)].join('\n')
  }
}

/**
 * A story as one file that runs in a new application: its function, with its args written out as props, and then every
 * helper that it uses. `fileName` is the story's file, as in `./stories/grid/data.stories.tsx`.
 */
export async function shownSource(fileName: string, storyId: string, args: Args): Promise<string> {
  const path = `../${fileName.slice(fileName.lastIndexOf('stories/'))}`
  const collector = new Collector(args)
  const { declarations } = await collector.read(path)
  const wanted = storyId.split('--')[1]!.replaceAll('-', '')
  const [own] = [...declarations].find(([name]) => /^[A-Z]/.test(name) && name.toLowerCase() === wanted)!
  // A story that only sets args shares the function of its page.
  const name = declarations.get(own)!.code.startsWith(`const ${own} = {`) ? 'Basic' : own
  await collector.add(path, name)

  const story = collector.declarations.pop()!
  const takesProps = /^(function \w+|const \w+ = )\(\s*\{/.test(story.code)
  const props = Object.entries(args).map(attribute).join(' ')
  const example = takesProps
    ? `export default function Example() { return <${name} ${props} /> }\n\n${story.code}`
    : story.code
        .replace(/^function \w+/, 'export default function Example')
        .replace(/^const \w+ =/, 'export default')
  const helpers = collector.declarations.map(({ comment, code }) => `${comment}\n${code}`)
  return tidy([collector.header, example, ...helpers].join('\n\n'))
}
