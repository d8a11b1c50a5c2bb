// A service's actions and functions, under the names that they have as commands and queries.
import { attributeOf, type XmlNode } from '../../xml/contract.js'
import { childrenNamed, identifier, required } from './csdl.js'
import { type EntitySet, type Model, REPEATABLE } from './model.js'
import { CORE, type Property, readProperty } from './properties.js'

export interface Operation {
  readonly name: string
  /** Its part of the address. */
  readonly segment: string
  readonly isAction: boolean
  readonly boundTo: EntitySet | undefined
  /** The key of the one entity that it is bound to, which the caller gives with the parameters. */
  readonly key: readonly Property[]
  readonly parameters: readonly (Property & { readonly isOptional: boolean })[]
  readonly returns: Property | undefined
  /** For a function that gives a list of entities: their set. */
  readonly rowsOf: string | undefined
  /** Whether a filter and a sort may follow it. */
  readonly isComposable: boolean
  readonly isRepeatable: boolean
}

interface Entrance extends Pick<Operation, 'name' | 'segment' | 'boundTo'> {
  /** The qualified name of the action or the function. */
  readonly declared: string
  readonly node: XmlNode
  readonly imported?: XmlNode
}

const isBound = (node: XmlNode): boolean => attributeOf(node, 'IsBound') === 'true'

function entrancesOf({ csdl }: Model, sets: readonly EntitySet[]): Entrance[] {
  return ['Action', 'Function'].flatMap((kind) => [
    ...childrenNamed(csdl.container, `${kind}Import`).flatMap((imported) => {
      const [name, declared] = [identifier(imported), csdl.qualified(required(imported, kind))]
      const overloads = csdl.named(declared).filter((node) => !isBound(node))
      return overloads.map((node) => ({ name, segment: name, boundTo: undefined, declared, node, imported }))
    }),
    ...csdl.all(kind).flatMap(([declared, node]) => {
      const [first] = isBound(node) ? childrenNamed(node, 'Parameter') : []
      const type = first && csdl.typeOf(first).name
      return sets
        .filter(({ types }) => type && types.includes(type))
        .map((boundTo) => ({
          name: `${boundTo.name}_${identifier(node)}`,
          segment: declared,
          boundTo,
          declared,
          node,
        }))
    }),
  ])
}

function readOperation(model: Model, { declared, node, imported, ...entrance }: Entrance): Operation {
  const { csdl } = model
  const { boundTo, name } = entrance
  const isAction = node.name === 'Action'
  const all = childrenNamed(node, 'Parameter')
  const signature = (isAction ? all.slice(0, boundTo ? 1 : 0) : all).map((each) => required(each, 'Type'))
  const paths = [csdl.qualified(`${declared}(${signature.join()})`), declared]
  const parameters = all.slice(boundTo ? 1 : 0).map((parameter) => {
    const own = identifier(parameter)
    const element = [parameter, ...paths.map((path) => `${path}/${own}`)] as const
    const isOptional = csdl.annotation(element, `${CORE}.OptionalParameter`) !== undefined
    return { ...readProperty(csdl, own, element), isOptional }
  })
  const [result] = childrenNamed(node, 'ReturnType')
  const type = result && csdl.typeOf(result)
  const stated = imported && attributeOf(imported, 'EntitySet')?.split('/').at(-1)
  const isOnOne = boundTo && !csdl.typeOf(all[0]!).isCollection
  return {
    ...entrance,
    isAction,
    key: isOnOne ? boundTo.key.flatMap((part) => boundTo.properties.get(part) ?? []) : [],
    parameters,
    returns: result && readProperty(csdl, 'value', [result]),
    rowsOf: !isAction && type?.isCollection ? (stated ?? model.onlySetOf(type.name)) : undefined,
    isComposable: attributeOf(node, 'IsComposable') === 'true',
    isRepeatable:
      csdl.tag([node, ...paths], REPEATABLE) ??
      (imported && csdl.tag([imported, `${csdl.containerName}/${name}`], REPEATABLE)) ??
      model.isRepeatable,
  }
}

/** The service's imported functions and actions, and those that are bound to these entity sets. Overloads share a name. */
export function operationsOf(model: Model, sets: readonly EntitySet[]): Operation[] {
  return entrancesOf(model, sets).map((entrance) => readOperation(model, entrance))
}

export function operationNamed(model: Model, name: string): Operation | undefined {
  const sets = model.setNames.filter((set) => name.startsWith(`${set}_`)).map((set) => model.set(set)!)
  return operationsOf(model, sets).find((operation) => operation.name === name)
}
