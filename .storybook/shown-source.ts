import type { StoryContext } from '@storybook/react-vite'
import * as babel from 'prettier/plugins/babel'
import * as estree from 'prettier/plugins/estree'
import { format } from 'prettier/standalone'
import * as react from 'react'
import * as core from 'rowbind'
import * as components from 'rowbind/react'
import * as sheets from 'rowbind/react/sheets'
import * as xml from 'rowbind/xml'
import { sampleSource, type State } from '../stories/controls/sample.js'

const MODULES = {
  react,
  rowbind: core,
  'rowbind/react': components,
  'rowbind/react/sheets': sheets,
  'rowbind/xml': xml,
}

function importsFor(code: string): string {
  const used = new Set(code.match(/(?<=<)[A-Z]\w+|(?<![\w.])\w+(?=[(.<])/g))
  return Object.entries(MODULES)
    .map(([path, module]) => ({ path, names: Object.keys(module).filter((name) => used.has(name)) }))
    .filter(({ names }) => names.length > 0)
    .map(({ path, names }) => `import { ${names.sort().join(', ')} } from '${path}'\n`)
    .join('')
}

function attribute([name, value]: [string, unknown]): string {
  if (value === undefined) return ''
  if (value === true) return name
  const literal = JSON.stringify(value)
  return typeof value === 'string' && !/[\\&]/.test(literal) ? `${name}=${literal}` : `${name}={${literal}}`
}

/** A story's own function as it would stand in an application: with its imports, and its args written out as props. */
export function shownSource(code: string, { args, originalStoryFn }: StoryContext): Promise<string> {
  // A story that only sets args shows the function that it shares.
  const { parameters } = originalStoryFn as Partial<StoryContext>
  const { state, ...props } = args
  const body = ((parameters?.docs?.source?.originalSource ?? code) as string)
    .replace(/^(function \w+\(|\()/, (start) => (start === '(' ? 'const Example = (' : 'function Example('))
    .replace(/\(args: [^)]+\)/, '()')
    .replace(/^ *useExposed\([^)]*\);?\n/m, '')
    .replace(/const \{[^}]*\} = useSample\(\);?/, () =>
      sampleSource(state as State, props.field as string | undefined),
    )
    .replace('{...args}', () => Object.entries(props).map(attribute).join(' '))
  return format(`${importsFor(body)}\n${body}`, {
    parser: 'babel-ts',
    plugins: [babel, estree],
    semi: false,
    singleQuote: true,
    objectWrap: 'collapse',
    printWidth: 100,
  })
}
