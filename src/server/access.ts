import type {
  ColumnName,
  CommandName,
  Schema,
  SetCore,
  ShapeOf,
  TableCore,
  TableName,
} from '../data/contract.js'
import type { Change } from '../protocol/contract.js'
import { RowbindError } from '../values/contract.js'

/** What a caller may do with one table. Each right is true, false, or a filter that names the rows it covers. */
export interface TableGrant<Column extends string = string> {
  /** Filling, counting, totals and live updates. */
  readonly read?: boolean | string
  /** Inserting, updating and deleting. A filter must hold for a row both before and after. */
  readonly write?: boolean | string
  /** Inserting alone. The default is `write`. */
  readonly insert?: boolean | string
  /** Updating alone. The default is `write`. */
  readonly update?: boolean | string
  /** Deleting alone. The default is `write`. */
  readonly delete?: boolean | string
  /** Columns that are never sent, filtered on, sorted by or written. */
  readonly hidden?: readonly Column[]
  /** Columns that are sent, but never written. */
  readonly readOnly?: readonly Column[]
}

/** What a caller may do with one command. */
interface CommandGrant {
  /** Whether they may run it. */
  readonly run?: boolean
}

/** Grants by table and by command. One that is not named is closed. */
export type Grants<S extends Schema = Schema> = {
  readonly [Name in TableName<S> | CommandName<S>]?: string extends Name
    ? TableGrant & CommandGrant
    : Name extends TableName<S>
      ? TableGrant<ColumnName<ShapeOf<S, Name>>>
      : CommandGrant
}

export type Action = 'read' | Change['op']

const EVERY_TABLE = Symbol('every table')
const RIGHTS = ['read', 'write', 'insert', 'update', 'delete']

/** An `authorize` that lets anyone read and write every table of the schema, and run every command. */
export function allowAll(): Record<never, never> {
  return { [EVERY_TABLE]: { read: true, write: true } }
}

/** A slip in a grant could open what it was meant to close, so each is the server's own fault. */
function checkGrant(table: TableCore, grant: TableGrant): void {
  const fault = (what: string): Error => new Error(`The grant for ${table.name} from authorize ${what}.`)
  if (typeof grant !== 'object') throw fault('must be an object such as { read: true }')
  for (const [name, value] of Object.entries(grant) as [string, unknown][]) {
    if (value === undefined) continue
    if (RIGHTS.includes(name)) {
      if (typeof value === 'boolean' || (typeof value === 'string' && value.trim() !== '')) continue
      throw fault(`must give ${name} as true, false or a filter that is not blank`)
    }
    if (name !== 'hidden' && name !== 'readOnly') throw fault(`has the unknown option '${name}'`)
    if (!Array.isArray(value)) throw fault(`must give ${name} as a list of columns`)
    for (const columnName of value as string[]) {
      const column = table.columns.exactly(columnName)
      if (!column) throw fault(`names the unknown column '${columnName}'`)
      if (name === 'hidden' && table.primaryKey?.columns.includes(column))
        throw fault(`hides ${columnName}, which is in the primary key`)
    }
  }
}

function allowsRunning(command: string, grant: unknown): boolean {
  if (!grant) return false
  const { run = false, ...others } = grant as CommandGrant
  if (typeof grant === 'object' && typeof run === 'boolean' && Object.keys(others).length === 0) return run
  throw new Error(`The grant for ${command} from authorize must be { run: true } or { run: false }.`)
}

/** One caller's rights, for one request. */
export class Access {
  private readonly grants = new Map<string, TableGrant>()
  private readonly commands = new Set<string>()

  constructor(set: SetCore, grants: object) {
    const given = grants as Record<string | symbol, TableGrant | undefined>
    if (typeof grants !== 'object') throw new Error('authorize must return grants by table, or null.')
    for (const table of set.tables.items) {
      const grant = Object.hasOwn(given, table.name) ? given[table.name] : given[EVERY_TABLE]
      if (!grant) continue
      checkGrant(table, grant)
      this.grants.set(table.name, grant)
    }
    for (const name of Object.keys(set.settings.commands ?? {})) {
      if (Object.hasOwn(given, name) ? allowsRunning(name, given[name]) : given[EVERY_TABLE])
        this.commands.add(name)
    }
  }

  mayRun(command: string): boolean {
    return this.commands.has(command)
  }

  /** All rows, none, or those that pass a filter. */
  rows(table: string, action: Action): boolean | string {
    const grant = this.grants.get(table)
    return grant?.[action] ?? (action === 'read' ? false : (grant?.write ?? false))
  }

  hides(table: string, column: string): boolean {
    return this.grants.get(table)?.hidden?.includes(column) ?? false
  }

  /** Whether the caller may not write a column. */
  protects(table: string, column: string): boolean {
    return this.hides(table, column) || (this.grants.get(table)?.readOnly?.includes(column) ?? false)
  }

  requireRows(table: string, action: Action): true | string {
    const rows = this.rows(table, action)
    if (rows !== false) return rows
    throw new RowbindError('Forbidden', `You may not ${action} rows of ${table}.`, { table })
  }

  requireVisible(table: string, column: string): void {
    if (!this.hides(table, column)) return
    throw new RowbindError('Forbidden', `You may not read ${table}.${column}.`, { table, column })
  }
}
