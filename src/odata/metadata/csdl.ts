// The elements of a CSDL document, with names and annotations resolved.
import { entryOf, RowbindError } from '../../values/contract.js'
import { attributeOf, readTree, type XmlNode } from '../../xml/contract.js'

const EDMX = 'http://docs.oasis-open.org/odata/ns/edmx'
const OLD_EDMX = 'schemas.microsoft.com/ado/2007/06/edmx'

export const childrenNamed = (node: XmlNode | undefined, name: string): XmlNode[] =>
  node?.children.filter((child) => child.name === name) ?? []

export function malformed(node: XmlNode, what: string): RowbindError {
  return new RowbindError('XmlSchema', `Line ${node.line} of the OData metadata: ${what}`)
}

export function required(node: XmlNode, name: string): string {
  const value = attributeOf(node, name)
  if (!value) throw malformed(node, `<${node.name}> has no ${name}.`)
  return value
}

/** Names go into addresses and filters as they are, so each must be an OData identifier. */
export function identifier(node: XmlNode, attribute = 'Name'): string {
  const name = required(node, attribute)
  if (/^[\p{L}\p{Nl}_][\p{L}\p{Nl}\p{Nd}\p{Mn}\p{Mc}\p{Pc}\p{Cf}.]*$/u.test(name)) return name
  throw malformed(node, `'${name}' is not a valid name.`)
}

/** The constant of an annotation or of a record's member, which is an attribute or an element. */
export function constantOf(node: XmlNode | undefined): string | undefined {
  const isConstant = ({ name }: { name: string }): boolean => /^(String|Bool|Int|Decimal|Float)$/.test(name)
  return node?.attributes.find(isConstant)?.value ?? node?.children.find(isConstant)?.text
}

/** Whether a text is OData metadata, of any version. */
export function isMetadata(text: string): boolean {
  return (
    /<(?:[\w.-]+:)?Edmx[\s>]/.test(text.slice(0, 100_000)) && (text.includes(EDMX) || text.includes(OLD_EDMX))
  )
}

/** An element, with the paths by which annotations elsewhere may name it, the closest first. */
export type Annotated = readonly [node: XmlNode, ...targets: string[]]

export class Csdl {
  readonly container: XmlNode
  readonly containerName: string
  private readonly aliases = new Map<string, string>()
  private readonly elements = new Map<string, XmlNode[]>()
  private readonly annotations = new Map<string, XmlNode[]>()

  constructor(text: string) {
    const [root] = readTree(text, undefined, { namespace: EDMX, name: 'Edmx' })
    if (!root) {
      const why = isMetadata(text) ? 'is for OData 2 or 3, and only 4 is supported' : 'is not CSDL in XML'
      throw new RowbindError('XmlSchema', `The OData metadata ${why}.`)
    }
    const schemas = childrenNamed(root, 'DataServices').flatMap((node) => childrenNamed(node, 'Schema'))
    const included = childrenNamed(root, 'Reference').flatMap((node) => childrenNamed(node, 'Include'))
    for (const node of [...included, ...schemas]) {
      const alias = attributeOf(node, 'Alias')
      if (alias) this.aliases.set(alias, required(node, 'Namespace'))
    }
    for (const schema of schemas) {
      for (const node of schema.children) {
        if (node.name === 'Annotations')
          entryOf(this.annotations, this.qualified(required(node, 'Target')), () => []).push(node)
        else if (attributeOf(node, 'Name'))
          entryOf(this.elements, `${identifier(schema, 'Namespace')}.${identifier(node)}`, () => []).push(
            node,
          )
      }
    }
    const [container] = this.all('EntityContainer')
    if (!container) throw malformed(root, 'There is no <EntityContainer>.')
    ;[this.containerName, this.container] = container
  }

  /** A name or a path with each alias written out. */
  qualified(path: string): string {
    return path.replace(/([^/(),]+)\.(?=[^./(),]+(?:$|[/(),]))/g, (all, prefix: string) =>
      this.aliases.has(prefix) ? `${this.aliases.get(prefix)}.` : all,
    )
  }

  /** What a qualified name stands for. Only actions and functions have several. */
  named(name: string): XmlNode[] {
    return this.elements.get(name) ?? []
  }

  all(kind: string): [name: string, XmlNode][] {
    return [...this.elements].flatMap(([name, nodes]) =>
      nodes.filter((node) => node.name === kind).map((node): [string, XmlNode] => [name, node]),
    )
  }

  /** The type in an element's attribute, and whether it is a collection of that. */
  typeOf(node: XmlNode, attribute = 'Type'): { name: string; isCollection: boolean } {
    const text = required(node, attribute)
    const item = /^Collection\((.*)\)$/.exec(text)?.[1]
    return { name: this.qualified(item ?? text), isCollection: item !== undefined }
  }

  annotation([node, ...targets]: Annotated, term: string): XmlNode | undefined {
    return [node, ...targets.flatMap((target) => this.annotations.get(target) ?? [])]
      .filter((holder) => !attributeOf(holder, 'Qualifier'))
      .flatMap((holder) => childrenNamed(holder, 'Annotation'))
      .find((each) => !attributeOf(each, 'Qualifier') && this.qualified(required(each, 'Term')) === term)
  }

  /** A tag with no value is true. One that depends on the row counts as false. */
  tag(element: Annotated, term: string): boolean | undefined {
    const node = this.annotation(element, term)
    if (!node) return undefined
    const isDynamic = attributeOf(node, 'Path') !== undefined || childrenNamed(node, 'Path').length > 0
    return !isDynamic && constantOf(node)?.trim() !== 'false'
  }
}
