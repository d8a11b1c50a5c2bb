import { posix } from 'node:path'
import ts from 'typescript'
import { entryPoints } from '../../scripts/entry-points.js'
import type { Listing } from './pages.js'

const slashed = (path: string): string => path.replaceAll('\\', '/')
const HERE = slashed(import.meta.dirname)
const GIVEN = `${HERE}/given.ts`

interface Example extends Listing {
  /** Where the compiler thinks that it is. */
  readonly path: string
  /** The name on its first line, if it is a whole file. */
  readonly file: string | undefined
}

const parse = (path: string, text: string): ts.SourceFile =>
  ts.createSourceFile(path, text, ts.ScriptTarget.Latest)

/** The names that a statement declares, imports or passes on. */
function namesIn(node: ts.Node): string[] {
  if (ts.isIdentifier(node)) return [node.text]
  if (ts.isVariableStatement(node)) return node.declarationList.declarations.flatMap(namesIn)
  const { name, importClause, namedBindings, exportClause, elements = [] } = node as never
  return [name, importClause, namedBindings, exportClause, ...elements].filter(Boolean).flatMap(namesIn)
}

function exportsOf(path: string): string[] {
  const { statements } = parse(path, ts.sys.readFile(path)!)
  const isExport = ({ kind }: ts.Node): boolean => kind === ts.SyntaxKind.ExportKeyword
  return statements
    .filter((node) => ts.isExportDeclaration(node) || node.modifiers?.some(isExport))
    .flatMap(namesIn)
}

/** What each entry point exports. */
export function publicNames(): Record<string, string[]> {
  const modules = Object.entries(entryPoints).filter(([, path]) => path.endsWith('.ts'))
  return Object.fromEntries(modules.map(([name, path]) => [name, exportsOf(path)]))
}

/**
 * The imports that a fragment leaves out. One that shows an import from a module must show all of them, and a whole
 * file gets none.
 */
function impliedImports({ path, code, file }: Example, offered: Record<string, string[]>): string {
  if (file) return ''
  const source = parse(path, code)
  const shown = source.statements
    .filter(ts.isImportDeclaration)
    .map(({ moduleSpecifier }) => moduleSpecifier.text)
  const wanted = new Set(code.match(/\w+/g))
  for (const name of source.statements.flatMap(namesIn)) wanted.delete(name)
  return Object.entries(offered)
    .filter(([module]) => !shown.includes(module))
    .map(([module, names]) => `import { ${names.filter((name) => wanted.delete(name))} } from '${module}'\n`)
    .join('')
}

/** A page may give a file several times. An import means the version that the reader has by then, or else the first. */
function findImported(examples: Example[], from: Example, specifier: string): Example | undefined {
  const stem = (path: string): string => path.replace(/\.[jt]sx?$/, '')
  const wanted = stem(posix.join(posix.dirname(from.file ?? '.'), specifier))
  const versions = examples.filter(({ page, file }) => page === from.page && file && stem(file) === wanted)
  return versions.findLast(({ line }) => line < from.line) ?? versions[0]
}

function compilerOptions(): ts.CompilerOptions {
  const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile)
  const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, process.cwd())
  // An implied import does not say which of its names are types.
  return { ...options, pathsBasePath: slashed(process.cwd()), verbatimModuleSyntax: false }
}

/** The options of each exported type that is named for its options, or is a part of a schema. */
export function publicOptions(): Map<string, string[]> {
  const paths = Object.values(entryPoints).filter((path) => path.endsWith('.ts'))
  const program = ts.createProgram(paths, compilerOptions())
  const checker = program.getTypeChecker()
  const isPublic = (option: ts.Symbol): boolean =>
    !option.getJsDocTags().some(({ name }) => name === 'internal') &&
    !option.declarations?.[0]?.getSourceFile().fileName.includes('/node_modules/')
  const optionsOf = (alias: ts.Symbol): string[] =>
    checker
      .getDeclaredTypeOfSymbol(checker.getAliasedSymbol(alias))
      .getProperties()
      .filter(isPublic)
      .map(({ name }) => name)
  const types = paths
    .flatMap((path) => checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(path)!)!))
    .filter(({ name }) => /^(?![a-z])\w*(?:Options|Schema|Style|Grant|Limits)$/.test(name))
  return new Map(types.map((type) => [type.name, optionsOf(type)]))
}

/** The source has members that the published types leave out. */
function internalUses(source: ts.SourceFile, checker: ts.TypeChecker): ts.Diagnostic[] {
  const found = []
  const isInternal = (node: ts.Node): boolean =>
    ts.getJSDocTags(node).some(({ tagName }) => tagName.text === 'internal')
  const visit = (node: ts.Node): void => {
    if (
      ts.isPropertyAccessExpression(node) &&
      checker.getSymbolAtLocation(node)?.declarations?.every(isInternal)
    )
      found.push({
        file: source,
        start: node.name.getStart(),
        messageText: `'${node.name.text}' is internal.`,
      })
    ts.forEachChild(node, visit)
  }
  visit(source)
  return found
}

/**
 * Compiles the TypeScript listings as modules of one program, and gives each fault as `page:line: message`.
 * `modules` has the text of any other files that they import, by name.
 */
export function compileExamples(listings: Listing[], modules: Record<string, string> = {}): string[] {
  const examples: Example[] = listings
    .filter(({ language }) => language === 'ts' || language === 'tsx')
    .map((listing, index) => ({
      ...listing,
      path: `${HERE}/example-${index}.${listing.language}`,
      file: /^\/\/ (\S+\.tsx?)\n/.exec(listing.code)?.[1],
    }))
  const byPath = new Map(examples.map((example) => [example.path, example]))
  const offered = {
    ...publicNames(),
    react: ['useEffect', 'useMemo', 'useState'],
    './given.js': exportsOf(GIVEN),
  }
  // Imports may come last, which leaves the listing's lines where they are.
  const texts = new Map([
    ...examples.map((example) => [example.path, example.code + impliedImports(example, offered)] as const),
    ...Object.entries(modules).map(([name, text]) => [`${HERE}/${name}`, text] as const),
  ])

  const options = compilerOptions()
  const host = ts.createCompilerHost(options)
  host.readFile = (path) => texts.get(path) ?? ts.sys.readFile(path)
  host.fileExists = (path) => texts.has(path) || ts.sys.fileExists(path)
  const cache = ts.createModuleResolutionCache(process.cwd(), host.getCanonicalFileName, options)
  host.resolveModuleNameLiterals = (literals, from, _redirected, _options, source) =>
    literals.map((literal) => {
      const example = byPath.get(from)
      const path =
        example && literal.text.startsWith('.') && findImported(examples, example, literal.text)?.path
      if (path) return { resolvedModule: { resolvedFileName: path, extension: posix.extname(path) } }
      const mode = ts.getModeForUsageLocation(source, literal, options)
      return ts.resolveModuleName(literal.text, from, options, host, cache, undefined, mode)
    })

  const checked = [...byPath.keys(), GIVEN, `${HERE}/other-packages.d.ts`]
  const program = ts.createProgram(checked, options, host)
  return checked
    .map((path) => program.getSourceFile(path)!)
    .flatMap((source) => [
      ...program.getSyntacticDiagnostics(source),
      ...program.getSemanticDiagnostics(source),
      ...internalUses(source, program.getTypeChecker()),
    ])
    .map(({ file, start, messageText }) => {
      const { page, line } = byPath.get(file!.fileName) ?? { page: file!.fileName, line: 1 }
      const offset = file!.getLineAndCharacterOfPosition(start!).line
      return `${page}:${line + offset}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`
    })
}
