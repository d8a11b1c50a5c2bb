import {
  type DataColumn,
  type DataRelation,
  judgeField,
  judgeWrite,
  refusalError,
} from '../../data/contract.js'
import type { SaveIssue } from '../../protocol/contract.js'
import { type ErrorCode, RowbindError } from '../../values/contract.js'
import { MAX_ISSUES, Refusal, refuseIfAny } from '../problems.js'
import {
  columnNamed,
  isObject,
  malformed,
  objectOf,
  tableNamed,
  type Unchecked,
  valueFromClient,
} from '../request-body.js'
import type { RequestContext } from '../request-context.js'
import type { Cells, StoredColumn, StoredTable } from '../sql/stored-table.js'
import { identityOf, looksSame, type Step } from './step.js'
import { issueFor } from './rules.js'

function faultIn({ core, name }: DataColumn, code: ErrorCode, fault: string): RowbindError {
  return new RowbindError(code, `${core.name}.${name} ${fault}.`, { table: core.name, column: name })
}

function readValue({ type, declared: { core, name } }: StoredColumn, json: unknown): unknown {
  try {
    return valueFromClient(type, json)
  } catch (error) {
    if (!(error instanceof RowbindError)) throw error
    throw new RowbindError('Argument', `${core.name}.${name}: ${error.message}`, {
      table: core.name,
      column: name,
    })
  }
}

function storedNamed(table: StoredTable, name: string): StoredColumn {
  const column = table.byName.get(name)
  if (column) return column
  throw refusalError(table.core, judgeWrite(columnNamed(table.core, name), true)!)
}

/** A page may have relations of its own, which the server cannot check. */
function relationsNamed({ core }: StoredTable, names: unknown): DataRelation[] {
  if (!Array.isArray(names)) throw malformed('allChildren', 'a list', names)
  return core.childRelations.filter(({ name }) => names.includes(name))
}

class Planner {
  readonly issues: SaveIssue[] = []
  private readonly seen = new Set<string>()

  constructor(private readonly context: RequestContext) {}

  /** Notes a fault and carries on, so that the user hears of all of them at once. */
  attempt<T>(change: number, table: string | undefined, check: () => T): T | undefined {
    try {
      return check()
    } catch (error) {
      if (!(error instanceof RowbindError)) throw error
      this.note({
        code: error.code,
        reason: error.code === 'ReadOnly' ? 'readOnly' : undefined,
        message: error.message,
        change,
        table: error.table ?? table,
        column: error.column,
      })
      return undefined
    }
  }

  step(index: number, given: unknown): Step {
    const { catalog, access } = this.context
    const change = objectOf('A change', given)
    const { op } = change
    if (op !== 'insert' && op !== 'update' && op !== 'delete')
      throw malformed('op', "'insert', 'update' or 'delete'", op)
    const { name } = tableNamed(catalog.set, change.table)
    access.requireRows(name, op)
    const table = catalog.table(name)
    const step: Step = {
      index,
      op,
      table,
      place: op === 'insert' ? undefined : this.key(table, objectOf('key', change.key)),
      values: new Map(),
      temporary: new Map(),
      original:
        op === 'insert' ? new Map() : this.original(table, objectOf('original', change.original ?? {})),
      allChildren: op === 'delete' ? relationsNamed(table, change.allChildren ?? []) : undefined,
    }
    for (const [column, json] of Object.entries(op === 'delete' ? {} : objectOf('values', change.values))) {
      // A page from before a migration has left empty a column that is gone, so nothing is lost.
      if (op === 'insert' && json === null && !table.core.columns.exactly(column)) continue
      this.attempt(index, name, () => this.assign(step, storedNamed(table, column), json))
    }
    for (const [column, json] of Object.entries(
      op === 'insert' ? objectOf('temporary', change.temporary ?? {}) : {},
    ))
      this.attempt(index, name, () => this.standIn(step, storedNamed(table, column), json))
    for (const column of op === 'insert' ? table.columns : []) {
      const { makeDefault } = column.declared
      if (makeDefault && !column.generated && !step.values.has(column)) step.values.set(column, makeDefault())
    }
    return step
  }

  private standIn({ values, temporary }: Step, column: StoredColumn, json: unknown): void {
    const value = column.declared.convert(readValue(column, json))
    if (!column.declared.counter)
      throw faultIn(column.declared, 'BadRequest', 'is no generated key, so it has no temporary value')
    if (value === null || values.has(column))
      throw faultIn(column.declared, 'BadRequest', 'has a temporary value that is null, or is in values too')
    values.set(column, value)
    temporary.set(column, value)
  }

  private note(issue: SaveIssue): void {
    if (this.issues.push(issue) >= MAX_ISSUES) refuseIfAny(this.issues)
  }

  private key(table: StoredTable, given: Unchecked): Cells {
    const place = { table: table.name }
    if (table.key.length === 0)
      throw new RowbindError(
        'MissingPrimaryKey',
        `${table.name} has no primary key, so its rows cannot be updated or deleted.`,
        place,
      )
    const key: Cells = new Map(
      table.key.map((column) => [
        column,
        readValue(column, Object.hasOwn(given, column.name) ? given[column.name] : null),
      ]),
    )
    if ([...key.values()].includes(null))
      throw new RowbindError(
        'BadRequest',
        `The key of a row of ${table.name} needs ${table.key.map(({ name }) => name).join(' and ')}.`,
        place,
      )
    const identity = table.sql + identityOf(key, table.key)
    if (this.seen.has(identity))
      throw new RowbindError(
        'BadRequest',
        `The same row of ${table.name} is changed twice in one save.`,
        place,
      )
    this.seen.add(identity)
    return key
  }

  /** Comparing what the caller may not read would let them guess it. */
  private original(table: StoredTable, given: Unchecked): Cells {
    const { access } = this.context
    const original: Cells = new Map()
    for (const [name, json] of Object.entries(given)) {
      // The page was opened before a migration took this column away.
      if (!table.core.columns.exactly(name)) continue
      const column = storedNamed(table, name)
      if (access.rows(table.name, 'read') !== false && !access.hides(table.name, name))
        original.set(column, readValue(column, json))
    }
    return original
  }

  private assign(step: Step, column: StoredColumn, json: unknown): void {
    const { op, table } = step
    const { declared } = column
    const value = declared.convert(readValue(column, json))
    const isOurs = column.isNumbered || column === table.version
    if (op === 'insert' && isOurs) {
      if (column.isNumbered && value !== null) this.standIn(step, column, json)
      return
    }
    const isProtected = this.context.access.protects(table.name, column.name)
    // What a function gave on the client cannot be told from a choice of the user's, so the server calls it again.
    const isDefault = (): boolean =>
      declared.makeDefault !== undefined || looksSame(column, value, declared.defaultValue)
    if (op === 'insert' && (isProtected || column.generated) && isDefault()) return
    if (isOurs || column.generated)
      throw faultIn(declared, 'ReadOnly', 'is set by the server, so it cannot be changed')
    const readOnly = op === 'update' && judgeWrite(declared, true)
    if (readOnly) throw refusalError(table.core, readOnly)
    if (isProtected) throw faultIn(declared, 'Forbidden', 'is not yours to change')
    for (const refusal of judgeField(declared, value)) this.note(issueFor(step, refusal))
    step.values.set(column, value)
  }
}

function checkVersionColumns({ catalog, access }: RequestContext, given: unknown): void {
  for (const [name, column] of Object.entries(isObject(given) ? given : {})) {
    const core = catalog.set.tables.exactly(name)
    const isWritable = core && (['update', 'delete'] as const).some((op) => access.rows(name, op) !== false)
    if (!isWritable) continue
    const { version } = catalog.table(name)
    if (version && version.name === column && !access.hides(name, version.name)) continue
    const detail = `The client relies on a version column in ${name} that the server does not keep for it. Set versionColumn in the handler's tables option.`
    throw new Refusal('BadRequest', detail, { table: name })
  }
}

/** Checks all that needs no stored row. */
export function planSave(context: RequestContext, body: Unchecked): Step[] {
  checkVersionColumns(context, body.versionColumns)
  const planner = new Planner(context)
  const steps = (body.changes as unknown[]).flatMap(
    (change, index) => planner.attempt(index, undefined, () => planner.step(index, change)) ?? [],
  )
  refuseIfAny(planner.issues)
  return steps
}
