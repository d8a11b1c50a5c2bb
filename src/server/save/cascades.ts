import type { Rule } from '../../data/contract.js'
import { groupBy } from '../../values/contract.js'
import { type Source, Translator } from '../filter/translator.js'
import { refuseIfAny } from '../problems.js'
import { givenTuples, run, type TextRow } from '../sql/statement.js'
import {
  bare,
  type Cells,
  cellsOf,
  equalsGiven,
  refersTo,
  selectList,
  type StoredForeignKey,
  type StoredTable,
  tupleOf,
} from '../sql/stored-table.js'
import { lockingIfAble } from './locking.js'
import { identityOf, issueAt, looksSame, type SaveScope, type Step } from './step.js'

/** What a statement is about to do to one row, directly or through the database's foreign keys. */
export interface Effect {
  readonly cause: Step
  readonly table: StoredTable
  readonly place: Cells
  /** Undefined for a delete. */
  readonly values: Cells | undefined
  /** Tells apart the rows of a table that has no key. */
  readonly address?: string
}

/** Whether writing these values changes a column that a foreign key refers to. */
export function touches({ parentColumns }: StoredForeignKey, values: Cells): boolean {
  return [...values.keys()].some(({ name }) => parentColumns.includes(name))
}

function childValues(
  key: StoredForeignKey,
  rule: Rule,
  parent: Effect,
  child: StoredTable,
): Cells | undefined {
  if (rule === 'cascade' && !parent.values) return undefined
  const values: Cells = new Map()
  key.childColumns.forEach((name, i) => {
    const column = child.byName.get(name)
    if (!column) return
    const value =
      rule === 'cascade'
        ? parent.values!.get(parent.table.byName.get(key.parentColumns[i]!)!)
        : rule === 'setNull'
          ? null
          : column.declared.defaultValue
    if (value !== undefined) values.set(column, value)
  })
  return values
}

/** Whether a delete runs on through a table that refers to itself, to any depth. */
function isChain(key: StoredForeignKey, { table, values }: Effect): boolean {
  return !values && key.onDelete === 'cascade' && key.childTable === table.name
}

/** Selects all the descendants of the given rows at once. Only their own children have a `place`. */
function chainQuery(
  { table, alias }: Source,
  list: readonly string[],
  given: string,
  children: string,
): string {
  const keyOf = (of: string): string => table.key.map((column) => bare(of, column)).join(', ')
  const names = table.key.map((_, i) => `k${i}`)
  const reached = `rowbind_reached given join ${table.sql} parent on (${keyOf('parent')}) = (${names.map((name) => `given.${name}`).join(', ')})`
  return `with recursive rowbind_reached (place, ${names.join(', ')}) as (
      select given.place, ${keyOf('parent')} from ${given}
      union select null, ${keyOf(alias)} from ${reached} ${children})
    select ${list.join(', ')}, row(${keyOf(alias)})::text as own, row(${keyOf('parent')})::text as above
    from ${reached} ${children}`
}

/** For each row that was found, the one among `parents` that it descends from. */
function originsOf(rows: readonly TextRow[], parents: readonly Effect[]): Map<TextRow, Effect> {
  const below = groupBy(
    rows.filter(({ place }) => place === null),
    ({ above }) => above,
  )
  const origins = new Map(
    rows.flatMap((row) => (row.place === null ? [] : [[row, parents[Number(row.place) - 1]!] as const])),
  )
  for (const [{ own }, origin] of origins) {
    for (const row of below.get(own) ?? []) origins.set(row, origin)
    below.delete(own)
  }
  return origins
}

/**
 * Follows the database's own foreign keys ahead of a statement. It refuses a cascade into rows that the caller
 * may not change, and finds those that the save must keep track of.
 */
export class CascadeFinder {
  constructor(
    private readonly scope: SaveScope,
    private readonly isTracked: (table: StoredTable) => boolean,
    /** The tables whose effects are all wanted, each with the whole row as its `place`. */
    private readonly isWatched: (table: StoredTable) => boolean,
  ) {}

  async effectsOf(direct: readonly Effect[]): Promise<Effect[]> {
    if (direct[0]!.table.referencedBy.length === 0) return []
    const found: Effect[][] = []
    const seen = new Set(direct.map((effect) => this.identify(effect)))
    // Each level is of one table, and either all deletes or all updates.
    const levels: [readonly Effect[], followed?: StoredForeignKey][] = [[direct]]
    for (const [level, followed] of levels) {
      const { table } = level[0]!
      for (const key of table.key.length > 0 ? table.referencedBy : []) {
        const rule = level[0]!.values ? key.onUpdate : key.onDelete
        if (
          key === followed ||
          rule === 'none' ||
          !key.childIsDeclared ||
          !this.matters(key.childTable, new Set())
        )
          continue
        const parents = level.filter((effect) => this.movesKey(key, effect))
        if (parents.length === 0) continue
        const children = (await this.childrenOf(key, rule, parents)).filter((child) => {
          const identity = this.identify(child)
          return !seen.has(identity) && seen.add(identity)
        })
        if (children.length === 0) continue
        found.push(children)
        levels.push([children, isChain(key, parents[0]!) ? key : undefined])
      }
    }
    return found.flat()
  }

  private identify({ table, place, values, address }: Effect): string {
    return `${table.sql} ${address ?? identityOf(place, table.key)} ${values ? [...values.keys()].map(({ name }) => name).join() : 'deleted'}`
  }

  private movesKey(key: StoredForeignKey, { values, place }: Effect): boolean {
    if (!values) return true
    return touches(
      key,
      new Map(
        [...values].filter(
          ([column, value]) => !place.has(column) || !looksSame(column, value, place.get(column)),
        ),
      ),
    )
  }

  /** Whether a cascade into a table could reach a row that is guarded or tracked. If not, it is left to the database. */
  private matters(name: string, seen: Set<string>): boolean {
    if (seen.has(name)) return false
    const { access, catalog } = this.scope
    const table = catalog.table(name)
    if (access.rows(name, 'update') !== true || access.rows(name, 'delete') !== true) return true
    if (
      this.isTracked(table) ||
      this.isWatched(table) ||
      table.columns.some((column) => access.protects(name, column.name))
    )
      return true
    seen.add(name)
    return table.referencedBy.some(
      (key) =>
        key.childIsDeclared &&
        (key.onDelete !== 'none' || key.onUpdate !== 'none') &&
        this.matters(key.childTable, seen),
    )
  }

  private async childrenOf(key: StoredForeignKey, rule: Rule, parents: readonly Effect[]): Promise<Effect[]> {
    const { db, catalog, access } = this.scope
    const { table: parentTable, values } = parents[0]!
    const op = rule === 'cascade' && !values ? 'delete' : 'update'
    const translator = new Translator(catalog, access)
    const source = translator.source(key.childTable)
    const { table, alias } = source
    const columns = this.isWatched(table) ? table.columns : table.key
    const list = [
      'given.place::text as place',
      `(${translator.granted(op, source).sql})::text as allowed`,
      ...(table.key.length === 0 ? [`row(${alias}.tableoid, ${alias}.ctid)::text as address`] : []),
      ...selectList(alias, columns),
    ]
    const given = `${givenTuples(parents.map(({ place }) => tupleOf(place, parentTable.key)))}
      join ${parentTable.sql} parent on ${equalsGiven('parent', parentTable.key)}`
    const children = `join ${table.sql} ${alias} on ${refersTo(key, alias, 'parent')}`
    const query = isChain(key, parents[0]!)
      ? chainQuery(source, list, given, children)
      : `select ${list.join(', ')} from ${given} ${children}`
    // A lock would hide the rows that a policy lets the caller read and not update, which the cascade still reaches.
    const rows = await lockingIfAble(this.scope, table, (mayLock) =>
      run(db, mayLock && !table.facts.hasPolicies ? `${query} for update of ${alias}` : query),
    )
    // The new version of a row with no key could not be found again to be checked.
    const isBarred =
      op === 'update' &&
      (key.childColumns.some((name) => access.protects(table.name, name)) ||
        (table.key.length === 0 && access.rows(table.name, op) !== true))
    const origins = originsOf(rows, parents)
    const culprits = new Set(
      [...origins].filter(([row]) => isBarred || row.allowed !== 'true').map(([, { cause }]) => cause),
    )
    refuseIfAny(
      [...culprits].map((cause) =>
        issueAt(
          cause,
          'Forbidden',
          `This change to ${cause.table.name} would ${op} rows of ${table.name} that you may not ${op}.`,
        ),
      ),
    )
    if (columns.length === 0) return []
    return Array.from(origins, ([row, parent]) => ({
      cause: parent.cause,
      table,
      place: cellsOf(row, columns),
      values: childValues(key, rule, parent, table),
      address: row.address ?? undefined,
    }))
  }
}
