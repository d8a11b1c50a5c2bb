import type { Rule } from '../../data/contract.js'
import { Translator } from '../filter/translator.js'
import { refuseIfAny } from '../problems.js'
import { givenTuples, run } from '../sql/statement.js'
import {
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

/**
 * Follows the database's own foreign keys ahead of a statement. It refuses a cascade into rows that the caller
 * may not change, and finds those that the save must keep track of.
 */
export class CascadeFinder {
  constructor(
    private readonly scope: SaveScope,
    private readonly isTracked: (table: StoredTable) => boolean,
  ) {}

  async effectsOf(direct: readonly Effect[]): Promise<Effect[]> {
    const found: Effect[][] = []
    const seen = new Set(direct.map((effect) => this.identify(effect)))
    // Each level is of one table, and either all deletes or all updates.
    for (const levels = [direct]; levels.length > 0;) {
      const level = levels.shift()!
      const { table } = level[0]!
      for (const key of table.key.length > 0 ? table.referencedBy : []) {
        const rule = level[0]!.values ? key.onUpdate : key.onDelete
        if (rule === 'none' || !key.childIsDeclared || !this.matters(key.childTable, new Set())) continue
        const parents = level.filter((effect) => this.movesKey(key, effect))
        if (parents.length === 0) continue
        const children = (await this.childrenOf(key, rule, parents)).filter((child) => {
          const identity = this.identify(child)
          return !seen.has(identity) && seen.add(identity)
        })
        if (children.length === 0) continue
        found.push(children)
        levels.push(children)
      }
    }
    return found.flat()
  }

  private identify({ table, place, values }: Effect): string {
    return `${table.sql} ${identityOf(place, table.key)} ${values ? [...values.keys()].map(({ name }) => name).join() : 'deleted'}`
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
    if (this.isTracked(table) || table.columns.some((column) => access.protects(name, column.name)))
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
    const list = [
      'given.place::text as place',
      `(${translator.granted(op, source).sql})::text as allowed`,
      ...selectList(alias, table.key),
    ]
    const query = `select ${list.join(', ')} from ${givenTuples(parents.map(({ place }) => tupleOf(place, parentTable.key)))}
      join ${parentTable.sql} parent on ${equalsGiven('parent', parentTable.key)}
      join ${table.sql} ${alias} on ${refersTo(key, alias, 'parent')}`
    // A lock would hide the rows that a policy lets the caller read and not update, which the cascade still reaches.
    const rows = await lockingIfAble(this.scope, table, (mayLock) =>
      run(db, mayLock && !table.facts.hasPolicies ? `${query} for update of ${alias}` : query),
    )
    // The new version of a row with no key could not be found again to be checked.
    const isBarred =
      op === 'update' &&
      (key.childColumns.some((name) => access.protects(table.name, name)) ||
        (table.key.length === 0 && access.rows(table.name, op) !== true))
    const culprits = new Set(
      rows
        .filter((row) => isBarred || row.allowed !== 'true')
        .map((row) => parents[Number(row.place) - 1]!.cause),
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
    if (table.key.length === 0) return []
    return rows.map((row) => {
      const parent = parents[Number(row.place) - 1]!
      return {
        cause: parent.cause,
        table,
        place: cellsOf(row, table.key),
        values: childValues(key, rule, parent, table),
      }
    })
  }
}
