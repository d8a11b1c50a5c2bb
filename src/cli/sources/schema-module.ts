import { createRequire, register } from 'node:module'
import { resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { DataSet, type Schema } from '../../data/contract.js'
import { RowbindError } from '../../values/contract.js'
import { statOf } from '../files.js'

/** Module hooks that compile TypeScript with the project's own compiler, and find `./x.ts` for `./x.js` and `./x`. */
const hooks = (compiler: string): string => `
  import { readFile } from 'node:fs/promises'
  import ts from ${JSON.stringify(compiler)}
  export async function resolve(specifier, context, next) {
    const stem = specifier.replace(/\\.jsx?$/, '')
    let failure
    for (const each of [specifier, ...(specifier.startsWith('.') ? [stem + '.ts', stem + '.tsx'] : [])]) {
      try { return await next(each, context) } catch (error) { failure ??= error }
    }
    throw failure
  }
  export async function load(url, context, next) {
    const { pathname } = new URL(url)
    if (pathname.endsWith('.css')) return { format: 'module', source: '', shortCircuit: true }
    if (!/\\.m?tsx?$/.test(pathname)) return next(url, context)
    const compilerOptions = { module: 'esnext', target: 'es2022', jsx: 'react-jsx' }
    const { outputText } = ts.transpileModule(await readFile(new URL(url), 'utf8'), { fileName: pathname, compilerOptions })
    return { format: 'module', source: outputText, shortCircuit: true }
  }`

/** What Node says of TypeScript that it cannot run by itself. */
const NEEDS_COMPILER = /^ERR_(?:UNKNOWN_FILE_EXTENSION|MODULE_NOT_FOUND|UNSUPPORTED_TYPESCRIPT_SYNTAX)$/

async function importModule(path: string): Promise<Record<string, unknown>> {
  const { href } = pathToFileURL(resolve(path))
  try {
    return (await import(/* @vite-ignore */ href)) as Record<string, unknown>
  } catch (error) {
    if (!/\.m?tsx?$/i.test(path) || !NEEDS_COMPILER.test(String((error as NodeJS.ErrnoException).code)))
      throw error
  }
  let compiler: string
  try {
    compiler = pathToFileURL(createRequire(href).resolve('typescript')).href
  } catch {
    throw new Error(
      'It is TypeScript, which needs the package typescript. Run: npm install --save-dev typescript',
    )
  }
  register(`data:text/javascript,${encodeURIComponent(hooks(compiler))}`)
  // Node remembers that the plain address failed.
  return (await import(/* @vite-ignore */ `${href}?compiled`)) as Record<string, unknown>
}

const isSchema = (value: unknown): value is Schema =>
  typeof value === 'object' &&
  value !== null &&
  typeof (value as Schema).tables === 'object' &&
  !('core' in value)

export const isModule = (path: string): boolean => /\.[cm]?[jt]sx?$/i.test(path)

/** A data set of the schema that a module exports, and that export's name. It is the one named, or the only one. */
export async function readSchemaModule(
  path: string,
  name: string | undefined,
): Promise<{ dataSet: DataSet; exportName: string }> {
  if (!(await statOf(path))?.isFile()) throw new RowbindError('Argument', `There is no file ${path}.`)
  const exported = await importModule(path).catch((cause: Error) => {
    throw new RowbindError('Argument', `Cannot run ${path}: ${cause.message}`, { cause })
  })
  const names = Object.keys(exported).filter((each) => isSchema(exported[each]))
  const wanted = names.filter((each) => each === (name ?? each))
  const found = new Set(wanted.map((each) => exported[each] as Schema))
  if (found.size === 1) return { dataSet: new DataSet([...found][0]!), exportName: wanted[0]! }
  const choice = names.length > 0 ? ` Choose one with --export: ${names.join(', ')}.` : ''
  throw new RowbindError(
    'Argument',
    `${path} exports ${found.size > 1 ? 'several schemas' : `no schema${name ? ` named ${name}` : ''}`}.${choice}`,
  )
}
