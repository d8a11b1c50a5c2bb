import { MAX_DECLARATIONS, MAX_DEPTH } from '../limits.js'
import { type Place, XmlError } from '../problems.js'
import { decodeName, MSDATA, MSPROP, XS } from '../syntax/names.js'
import { attributeOf, resolvePrefix } from '../syntax/parse.js'
import type { XmlNode } from '../syntax/tree.js'

export const schemaError = (message: string, at: Place): XmlError => new XmlError('XmlSchema', message, at)

export const childrenOf = (node: XmlNode | undefined, ...names: string[]): XmlNode[] =>
  node?.children.filter((child) => child.namespace === XS && names.includes(child.name)) ?? []

export const childOf = (node: XmlNode | undefined, ...names: string[]): XmlNode | undefined =>
  childrenOf(node, ...names)[0]

export const msdata = (node: XmlNode, name: string): string | undefined => attributeOf(node, name, MSDATA)

/** A .NET enumeration's member, in camel case. The data set checks it when the schema is applied. */
export function choice<T extends string>(node: XmlNode, name: string): T | undefined {
  return msdata(node, name)?.replace(/^./, (first) => first.toLowerCase()) as T | undefined
}

export function flag(node: XmlNode, name: string, namespace = MSDATA): boolean | undefined {
  const text = attributeOf(node, name, namespace)?.trim().toLowerCase()
  if (!text) return undefined
  if (['true', '1', 'false', '0'].includes(text)) return text === 'true' || text === '1'
  throw schemaError(`${name} must be true or false, not '${text}'.`, node)
}

export function wholeNumber(node: XmlNode, name: string, namespace = MSDATA): number | undefined {
  const text = attributeOf(node, name, namespace)
  if (text === undefined) return undefined
  if (/^[+-]?\d+$/.test(text.trim())) return Number(text)
  throw schemaError(`${name} must be a whole number, not '${text}'.`, node)
}

export function maxOccurs(node: XmlNode): number {
  return attributeOf(node, 'maxOccurs') === 'unbounded' ? Infinity : (wholeNumber(node, 'maxOccurs', '') ?? 1)
}

export function required(node: XmlNode, name: string, namespace = ''): string {
  const text = attributeOf(node, name, namespace)
  if (text) return text
  throw schemaError(`This ${node.name} needs a ${name}.`, node)
}

export const nameOf = (node: XmlNode): string => decodeName(required(node, 'name'))

/** The `msprop` attributes, but for those in which Visual Studio notes the names of its own classes. */
export function extendedPropertiesOf(node: XmlNode): Record<string, string> {
  // A keyref stands for a relation and its foreign key, and a prefix tells whose each property is.
  const isLink = node.name === 'keyref' || node.name === 'Relationship'
  return Object.fromEntries(
    node.attributes
      .filter(({ name, namespace }) => namespace === MSPROP && !(isLink && name.startsWith('fk_')))
      .map(({ name, value }) => [decodeName(isLink ? name.replace(/^rel_/, '') : name), value] as const)
      .filter(([name]) => !name.startsWith('Generator_')),
  )
}

/** The top-level declarations of the schemas in one document. */
export class SchemaIndex {
  private readonly globals = new Map<string, XmlNode>()
  private readonly owners = new Map<XmlNode, XmlNode>()
  private readonly entered = new Set<XmlNode>()
  private steps = 0

  constructor(readonly schemas: readonly XmlNode[]) {
    for (const schema of schemas) {
      const own = (node: XmlNode): void => {
        this.owners.set(node, schema)
        node.children.forEach(own)
      }
      own(schema)
      for (const node of childrenOf(
        schema,
        'element',
        'attribute',
        'group',
        'attributeGroup',
        'simpleType',
        'complexType',
      )) {
        const kind = node.name.endsWith('Type') ? 'type' : node.name
        const key = `${kind} ${required(node, 'name')} ${this.targetOf(node)}`
        if (this.globals.has(key)) throw schemaError(`The ${kind} '${nameOf(node)}' is declared twice.`, node)
        this.globals.set(key, node)
      }
    }
  }

  targetOf(node: XmlNode): string {
    return attributeOf(this.owners.get(node)!, 'targetNamespace') ?? ''
  }

  /** The namespace that an element or attribute has in a document. */
  namespaceOf(declaration: XmlNode): string {
    const schema = this.owners.get(declaration)!
    const form = attributeOf(declaration, 'form') ?? attributeOf(schema, `${declaration.name}FormDefault`)
    const target = this.targetOf(declaration)
    const isGlobal =
      this.globals.get(`${declaration.name} ${attributeOf(declaration, 'name')} ${target}`) === declaration
    return msdata(declaration, 'targetNamespace') ?? (isGlobal || form === 'qualified' ? target : '')
  }

  /** What a `ref` points at, or else the node itself. */
  declarationOf(node: XmlNode): XmlNode {
    const found = this.lookUp(node, 'ref', node.name) ?? node
    if (typeof found === 'string') throw schemaError(`There is no ${node.name} xs:${found}.`, node)
    return found
  }

  /** A declaration's type: its definition, the name of a built-in type, or undefined if it has none. */
  typeOf(node: XmlNode, attribute = 'type'): XmlNode | string | undefined {
    return this.lookUp(node, attribute, 'type') ?? childOf(node, 'complexType', 'simpleType')
  }

  /** Guards a descent into a definition against circles and runaway expansion. */
  within<T>(node: XmlNode, action: () => T): T {
    if (this.entered.has(node)) throw schemaError(`This ${node.name} contains itself.`, node)
    this.steps += 1 + node.children.length
    if (this.steps > MAX_DECLARATIONS || this.entered.size > MAX_DEPTH) {
      throw schemaError(
        `The schema expands to over ${MAX_DECLARATIONS} declarations or ${MAX_DEPTH} levels.`,
        node,
      )
    }
    this.entered.add(node)
    const result = action()
    this.entered.delete(node)
    return result
  }

  private lookUp(node: XmlNode, attribute: string, kind: string): XmlNode | string | undefined {
    const written = attributeOf(node, attribute)?.trim()
    if (written === undefined) return undefined
    const [name = '', prefix = ''] = written.split(':').reverse()
    const namespace = resolvePrefix(node.scope, prefix)
    const found = this.globals.get(`${kind} ${name} ${namespace}`)
    if (found || namespace === XS) return found ?? name
    const hasOthers = this.schemas.some((schema) => childOf(schema, 'include', 'import', 'redefine'))
    const hint = hasOthers ? ' Other schema files are never fetched: copy the declaration into this one.' : ''
    throw schemaError(`The ${kind} '${written}' is not declared.${hint}`, node)
  }
}
