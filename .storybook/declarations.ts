import { parsers } from 'prettier/plugins/babel'

/** A node of Babel's syntax tree. */
interface Node {
  readonly type: string
  readonly start: number
  readonly end: number
  readonly [part: string]: unknown
}

export interface Declaration {
  /** The comment above it. */
  readonly comment: string
  /** Its code, without `export`. */
  readonly code: string
  /** The names that it takes from outside itself. */
  readonly uses: readonly string[]
}

export interface Import {
  readonly from: string
  /** Its name in that module. */
  readonly name: string
  /** As it stands between the braces, such as `type Shape`. */
  readonly code: string
}

/** What a module has at its top level, by name. */
export interface Module {
  readonly declarations: ReadonlyMap<string, Declaration>
  readonly imports: ReadonlyMap<string, Import>
  /** What it imports for its effect, such as a style sheet. */
  readonly effects: readonly string[]
}

const isNode = (value: unknown): value is Node => typeof (value as Node | null)?.type === 'string'
const nameOf = (node: unknown): string => (node as Node).name as string

/** The parts of a node that are labels, and refer to nothing. */
const isLabel = (node: Node, part: string): boolean =>
  ((part === 'key' || part === 'property') && !node.computed) ||
  (part === 'name' && node.type === 'JSXAttribute')

/** A name that is declared anywhere inside the node counts as its own throughout. */
function freeNames(root: Node): string[] {
  const [used, own] = [new Set<string>(), new Set<string>()]
  const visit = (node: Node, declares: boolean): void => {
    if (node.type === 'Identifier') (declares ? own : used).add(nameOf(node))
    if (node.type === 'JSXIdentifier' && /^[A-Z]/.test(nameOf(node))) used.add(nameOf(node))
    for (const [part, value] of Object.entries(node)) {
      if (isLabel(node, part)) continue
      const isPattern =
        part === 'id' || (/^param(eter)?s$/.test(part) && !node.type.endsWith('Instantiation'))
      const staysPattern = declares && part !== 'typeAnnotation' && part !== 'right'
      for (const child of [value].flat()) if (isNode(child)) visit(child, isPattern || staysPattern)
    }
  }
  visit(root, false)
  return [...used].filter((name) => !own.has(name))
}

export async function readModule(text: string): Promise<Module> {
  const { program } = await parsers['babel-ts'].parse(text, {} as never)
  const codeOf = (node: Node): string => text.slice(node.start, node.end)
  const declarations = new Map<string, Declaration>()
  const imports = new Map<string, Import>()
  const effects: string[] = []
  let end = 0
  for (const statement of program.body as Node[]) {
    const comment = text.slice(end, statement.start).trim()
    end = statement.end
    if (statement.type === 'ImportDeclaration') {
      const from = (statement.source as Node).value as string
      const specifiers = statement.specifiers as Node[]
      if (specifiers.length === 0) effects.push(from)
      for (const each of specifiers.filter(({ imported }) => imported)) {
        const code = `${statement.importKind === 'type' ? 'type ' : ''}${codeOf(each)}`
        imports.set(nameOf(each.local), { from, name: nameOf(each.imported), code })
      }
    } else {
      const node = (statement.declaration ?? statement) as Node
      const declaration = { comment, code: codeOf(node), uses: freeNames(node) }
      for (const { id } of (node.declarations ?? [node]) as Node[])
        if (id) declarations.set(nameOf(id), declaration)
    }
  }
  return { declarations, imports, effects }
}
