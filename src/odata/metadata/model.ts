// What a service's metadata says of its entity sets.
import { attributeOf, type XmlNode } from '../../xml/contract.js'
import { childrenNamed, Csdl, identifier, malformed, required } from './csdl.js'
import { labelOf, type Property, readProperty } from './properties.js'

export const REPEATABLE = 'Org.OData.Repeatability.V1.Supported'

export interface Navigation {
  readonly name: string
  /** The entity set that it leads to, if that can be told. */
  readonly target: string | undefined
  readonly isCollection: boolean
  readonly isContained: boolean
  readonly partner: string | undefined
  /** Each of its own properties that refers to one of the target's. */
  readonly constraints: readonly (readonly [own: string, referenced: string])[]
  readonly onDelete: string | undefined
}

export interface EntitySet {
  readonly name: string
  /** The qualified names of its type and then of those that it derives from. */
  readonly types: readonly string[]
  readonly label: string | undefined
  readonly key: readonly string[]
  readonly properties: ReadonlyMap<string, Property>
  readonly navigations: readonly Navigation[]
  readonly isRepeatable: boolean
}

/** A foreign key, with the navigation property at each end. */
export interface Link {
  readonly parent: EntitySet
  readonly child: EntitySet
  readonly toParent: Navigation
  readonly toChildren: Navigation | undefined
}

export class Model {
  readonly csdl: Csdl
  readonly isRepeatable: boolean
  private readonly nodes: ReadonlyMap<string, XmlNode>
  private readonly sets = new Map<string, EntitySet>()

  constructor(text: string) {
    const csdl = (this.csdl = new Csdl(text))
    this.isRepeatable = csdl.tag([csdl.container, csdl.containerName], REPEATABLE) ?? false
    this.nodes = new Map(childrenNamed(csdl.container, 'EntitySet').map((node) => [identifier(node), node]))
  }

  get setNames(): string[] {
    return [...this.nodes.keys()]
  }

  /** A set is read on first use, since a large service has thousands. */
  set(name: string): EntitySet | undefined {
    const node = this.nodes.get(name)
    if (node && !this.sets.has(name)) this.sets.set(name, this.readSet(name, node))
    return this.sets.get(name)
  }

  linksOf(child: EntitySet): Link[] {
    return child.navigations.flatMap((toParent) => {
      const parent = toParent.constraints.length > 0 && toParent.target && this.set(toParent.target)
      if (!parent) return []
      const toChildren = parent.navigations.find(
        ({ name, partner, target }) =>
          target === child.name && (name === toParent.partner || partner === toParent.name),
      )
      return { parent, child, toParent, toChildren }
    })
  }

  /** The one set of an entity type, for metadata that does not bind to it. */
  onlySetOf(type: string): string | undefined {
    const names = this.setNames.filter(
      (name) => this.csdl.typeOf(this.nodes.get(name)!, 'EntityType').name === type,
    )
    return names.length === 1 ? names[0] : undefined
  }

  private readSet(name: string, node: XmlNode): EntitySet {
    const { csdl } = this
    const path = `${csdl.containerName}/${name}`
    const chain = this.typesOf(node)
    const types = [...chain.keys()]
    const members = (kind: string): XmlNode[] =>
      [...chain.values()].reverse().flatMap((type) => childrenNamed(type, kind))
    const properties = members('Property').map((member) => {
      const own = identifier(member)
      return readProperty(csdl, own, [member, ...[path, ...types].map((owner) => `${owner}/${own}`)])
    })
    const bindings = new Map(
      childrenNamed(node, 'NavigationPropertyBinding').map((binding) => [
        required(binding, 'Path'),
        csdl.qualified(required(binding, 'Target')).replace(`${csdl.containerName}/`, ''),
      ]),
    )
    return {
      name,
      types,
      label: labelOf(csdl, [node, path, ...types]),
      key: childrenNamed(members('Key')[0], 'PropertyRef').map((part) => required(part, 'Name')),
      properties: new Map(properties.map((property) => [property.name, property])),
      navigations: members('NavigationProperty').map((member) => this.readNavigation(member, bindings)),
      isRepeatable: csdl.tag([node, path], REPEATABLE) ?? this.isRepeatable,
    }
  }

  private typesOf(set: XmlNode): Map<string, XmlNode> {
    const chain = new Map<string, XmlNode>()
    for (let [node, attribute] = [set, 'EntityType']; ; attribute = 'BaseType') {
      const { name } = this.csdl.typeOf(node, attribute)
      const [type] = this.csdl.named(name)
      if (type?.name !== 'EntityType') throw malformed(node, `The entity type ${name} is not declared here.`)
      if (chain.has(name)) throw malformed(node, `The entity type ${name} derives from itself.`)
      chain.set(name, (node = type))
      if (!attributeOf(type, 'BaseType')) return chain
    }
  }

  private readNavigation(node: XmlNode, bindings: ReadonlyMap<string, string>): Navigation {
    const name = identifier(node)
    const type = this.csdl.typeOf(node)
    const isContained = attributeOf(node, 'ContainsTarget') === 'true'
    const [onDelete] = childrenNamed(node, 'OnDelete')
    return {
      name,
      target: isContained ? undefined : (bindings.get(name) ?? this.onlySetOf(type.name)),
      isCollection: type.isCollection,
      isContained,
      partner: attributeOf(node, 'Partner'),
      constraints: childrenNamed(node, 'ReferentialConstraint').map((constraint) => [
        required(constraint, 'Property'),
        required(constraint, 'ReferencedProperty'),
      ]),
      onDelete: onDelete && required(onDelete, 'Action'),
    }
  }
}
