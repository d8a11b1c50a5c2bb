// A save's changes as the requests of one change set.
import type { TransportRow } from '../../adapters/contract.js'
import {
  GeneratedKeys,
  isTemporaryIn,
  type Link,
  linksToParents,
  sameCell,
  type TableKey,
  type TransportChange,
} from '../../data/contract.js'
import { createIdempotencyKey } from '../../protocol/contract.js'
import { entryOf, RowbindError } from '../../values/contract.js'
import type { Entities } from '../entities.js'
import type { Property } from '../metadata/properties.js'
import { JSON_TYPE } from '../service.js'
import { escaped, toJson } from '../values.js'
import type { Part } from './batch-format.js'

/** A change, with its table's place in the service. */
export interface Write {
  readonly change: TransportChange
  readonly entities: Entities
}

/** A row's link to a new parent whose key the service has yet to make. */
interface Reference {
  readonly link: Link
  readonly parent: number
}

const METHODS = { insert: 'POST', update: 'PATCH', delete: 'DELETE' } as const

export const idOf = (index: number): string => String(index + 1)

const keyIn = (key: TableKey, row: TransportRow): unknown =>
  key.fromValues(key.columns.map(({ name }) => row[name]))

/** Dynamics names a foreign key `_name_value`, and takes it only through its navigation property. */
const isSetByLink = ({ name, isComputed }: Property): boolean => isComputed || /^_.+_value$/.test(name)

export class ChangeSet {
  private readonly inserts = new Map<TableKey, Map<unknown, number>>()
  /** The temporary keys that are replaced here, and not by the service. */
  private readonly chosen = new GeneratedKeys()

  constructor(private readonly writes: readonly Write[]) {
    for (const index of writes.keys()) {
      const references = this.referencesOf(index)
      const route = this.routeOf(index, references)
      for (const { parent } of references.filter((each) => each !== route)) this.chooseKey(parent)
    }
  }

  /** A row's key, or nothing if the service is to make it. */
  knownKey(index: number): TransportRow {
    const { table, key } = this.writes[index]!.entities
    const isOpen =
      this.writes[index]!.change.op === 'insert' &&
      table.primaryKey &&
      this.lacksKey(index, table.primaryKey.key, new Set())
    const current = this.current(index)
    return Object.fromEntries(isOpen ? [] : key.map(({ name }) => [name, current[name]]))
  }

  /** A row as it is sent. */
  private current(index: number): TransportRow {
    const { change, entities } = this.writes[index]!
    return Object.fromEntries(
      Object.entries(change.current).map(([name, value]) => [
        name,
        this.chosen.realFor(entities.table.column(name), value) ?? value,
      ]),
    )
  }

  /** Throws for a change that OData cannot make. */
  part(index: number, headers: Readonly<Record<string, string>>): Part {
    const { change, entities } = this.writes[index]!
    const references = this.referencesOf(index)
    if (references.some(({ parent }) => parent >= index)) {
      const message = `This row of ${change.table} and another each need the other's key, which the service has yet to make. Save them in two steps.`
      throw new RowbindError('InvalidConstraint', message)
    }
    const route = this.routeOf(index, references)
    const url = route
      ? `$${idOf(route.parent)}/${escaped(entities.mapping.linkOf(route.link)!.toChildren!.name)}`
      : change.op === 'insert'
        ? entities.path
        : entities.pathOf(change.original)
    const body = change.op === 'delete' ? undefined : this.bodyOf(index, references, route)
    const earlier = [...change.needs, ...references.map(({ parent }) => parent)].filter(
      (other) => other < index,
    )
    return {
      id: idOf(index),
      method: METHODS[change.op],
      url,
      headers: {
        Accept: JSON_TYPE,
        ...(body && { 'Content-Type': JSON_TYPE, Prefer: 'return=representation' }),
        ...headers,
      },
      body,
      dependsOn: [...new Set(earlier)].map(idOf),
    }
  }

  private bodyOf(index: number, references: readonly Reference[], route: Reference | undefined): object {
    const { change, entities } = this.writes[index]!
    const { table, mapping, set } = entities
    const current = this.current(index)
    const isChosen = (name: string): boolean => current[name] !== change.current[name]
    const names = new Set(change.write.filter((name) => !isTemporaryIn(change, table.column(name))))
    for (const name of set.key) {
      if (change.op === 'insert' && isChosen(name)) names.add(name)
      if (change.op === 'insert' || !names.delete(name)) continue
      // Services ignore a key in an update, and would report it as saved.
      if (!sameCell(table.column(name), change.original[name], current[name]))
        throw new RowbindError(
          'ReadOnly',
          `${name} is part of the key of ${table.name}, which OData cannot change. Add a new row, and delete this one.`,
          { column: name },
        )
    }
    const members: [string, unknown][] = []
    for (const link of linksToParents(table)) {
      const columns = link.childKey.columns.map(({ name }) => name)
      const reference = references.find((each) => each.link.childKey === link.childKey)
      if (!reference && !columns.some((name) => names.has(name) && isSetByLink(entities.property(name))))
        continue
      for (const name of columns) names.delete(name)
      if (reference && reference === route) continue
      const navigation = mapping.linkOf(link)?.toParent.name
      const { parentKey } = link
      if (!navigation)
        throw new RowbindError(
          'InvalidConstraint',
          `The service has no navigation property from ${table.name} to ${parentKey.table.name}. Save the new parent first.`,
          { column: columns[0] },
        )
      const parent = Object.fromEntries(parentKey.columns.map(({ name }, i) => [name, current[columns[i]!]]))
      const isNone = Object.values(parent).includes(null)
      members.push([
        `${navigation}@odata.bind`,
        reference ? `$${idOf(reference.parent)}` : isNone ? null : mapping.of(parentKey.table).pathOf(parent),
      ])
    }
    const properties = Array.from(names, (name) => entities.property(name)).filter(
      ({ isComputed }) => !isComputed,
    )
    return Object.fromEntries([
      ...properties.map((each) => [each.name, toJson(each, current[each.name])]),
      ...members,
    ])
  }

  /** The parent to whose list a new row is posted. That needs no reference in a body, which not every service takes. */
  private routeOf(index: number, references: readonly Reference[]): Reference | undefined {
    const { change, entities } = this.writes[index]!
    if (change.op !== 'insert') return undefined
    return references.find(
      ({ link, parent }) => parent < index && entities.mapping.linkOf(link)?.toChildren?.isCollection,
    )
  }

  /** Where a service only offers to make a GUID, choosing one spares a reference in a body. */
  private chooseKey(index: number): void {
    const { change, entities } = this.writes[index]!
    for (const [column, { isComputed }] of entities.columns) {
      const value = change.current[column.name]
      if (
        column.type === 'guid' &&
        !isComputed &&
        isTemporaryIn(change, column) &&
        !this.chosen.realFor(column, value)
      )
        this.chosen.learn(column, value, createIdempotencyKey())
    }
  }

  private referencesOf(index: number, seen: ReadonlySet<number> = new Set()): Reference[] {
    const { change, entities } = this.writes[index]!
    const links = linksToParents(entities.table).filter(({ childKey }) =>
      childKey.columns.some(({ name }) => change.write.includes(name)),
    )
    return [...new Map(links.map((link) => [link.childKey, link])).values()].flatMap((link) => {
      const parent = this.insertsBy(link.parentKey).get(keyIn(link.childKey, change.current))
      return parent !== undefined && this.lacksKey(parent, link.parentKey, seen) ? { link, parent } : []
    })
  }

  /** Whether a new row's key is temporary, or holds the temporary key of its own parent. */
  private lacksKey(index: number, key: TableKey, seen: ReadonlySet<number>): boolean {
    const { change, entities } = this.writes[index]!
    const isOpen = key.columns.some(
      (column) => isTemporaryIn(change, column) && !this.chosen.realFor(column, change.current[column.name]),
    )
    const inherits = ({ childKey }: Link): boolean =>
      childKey.columns.some((column) => key.columns.includes(column))
    if (isOpen || seen.has(index) || !linksToParents(entities.table).some(inherits)) return isOpen
    return this.referencesOf(index, new Set(seen).add(index)).some(({ link }) => inherits(link))
  }

  private insertsBy(key: TableKey): Map<unknown, number> {
    return entryOf(this.inserts, key, () => {
      const pairs = this.writes.flatMap(({ change, entities }, index) =>
        change.op === 'insert' && entities.table === key.table
          ? [[keyIn(key, change.current), index] as const]
          : [],
      )
      return new Map(pairs)
    })
  }
}
