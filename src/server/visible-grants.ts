import { type DataColumn, readsOnlyWhat, type TableCore } from '../data/contract.js'
import type { GrantsResponse } from '../protocol/contract.js'
import type { Action } from './access.js'
import { asRefusal } from './problems.js'
import { listOf } from './query/plan.js'
import type { Unchecked } from './request-body.js'
import type { RequestContext } from './request-context.js'

const ACTIONS = ['read', 'insert', 'update', 'delete'] as const

/** What the caller may write, without a word of anything that they may not read. */
export function visibleGrants(
  { catalog, access }: RequestContext,
  body: Unchecked,
  fillsBlanks: boolean,
): GrantsResponse {
  const mayRead = ({ core, name }: DataColumn, needsEveryRow: boolean): boolean => {
    const rows = access.rows(core.name, 'read')
    return !access.hides(core.name, name) && (needsEveryRow ? rows === true : rows !== false)
  }
  const rightOf = (table: TableCore, action: Action): boolean | string => {
    const right = access.rows(table.name, action)
    return typeof right === 'boolean' || readsOnlyWhat(table, right, mayRead) ? right : true
  }
  let asked: readonly unknown[]
  try {
    asked = listOf('tables', body.tables)
  } catch (error) {
    throw asRefusal(error)
  }
  const isOpen = ({ name }: TableCore): boolean =>
    ACTIONS.some((action) => access.rows(name, action) !== false)
  return {
    tables: catalog.set.tables.items
      .filter((table) => isOpen(table) || asked.includes(table.name))
      .map((table) => ({
        table: table.name,
        insert: rightOf(table, 'insert'),
        update: rightOf(table, 'update'),
        delete: rightOf(table, 'delete'),
        writable: (isOpen(table) ? table.columns.items : [])
          .filter(({ name, isComputed }) => !isComputed && !access.protects(table.name, name))
          .map(({ name }) => name),
      })),
    commands: Object.keys(catalog.set.settings.commands ?? {}).filter((name) => access.mayRun(name)),
    fillsBlanks,
  }
}
