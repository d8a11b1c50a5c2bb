import { compileFilter } from '../../expression/contract.js'
import { RowbindError } from '../../values/contract.js'
import type { TableCore } from '../core/table-core.js'
import type { DataColumn } from '../data-column.js'
import type { DataRelation } from '../data-relation.js'
import type { LockSchema } from '../schema.js'
import { LockScope, type LockSubject, NotAtHand, type Reach } from './lock-scope.js'

/** One `lockedWhen`, compiled. */
export class Lock implements Reach {
  readonly columns = new Set<DataColumn>()
  readonly relations = new Set<DataRelation>()
  readonly childTables = new Set<TableCore>()
  readonly parents: readonly DataRelation[]
  readonly message: string | undefined
  readonly except: ReadonlySet<DataColumn>
  private readonly test: (row: LockSubject) => boolean

  /** Without a `column` it is the table's. */
  constructor(
    table: TableCore,
    readonly column: DataColumn | undefined,
    readonly definition: string | LockSchema,
  ) {
    const { when, message, except = [] } = typeof definition === 'string' ? { when: definition } : definition
    const scope = new LockScope(table, this)
    try {
      this.test = compileFilter(when, scope)
      this.except = new Set(except.map((name) => table.column(name)))
    } catch (cause) {
      if (!(cause instanceof RowbindError)) throw cause
      const owner = column ? `${table.name}.${column.name}` : table.name
      throw new RowbindError(cause.code, `The lockedWhen of ${owner}: ${cause.message}`, {
        cause,
        table: table.name,
        column: column?.name,
      })
    }
    this.parents = [...scope.parents]
    this.message = message || undefined
  }

  covers(column: DataColumn): boolean {
    return this.column ? this.column === column : !this.except.has(column)
  }

  /** Undefined where it needs something that is not at hand. A row on which the expression fails is locked. */
  holdsFor(row: LockSubject): boolean | undefined {
    try {
      return this.test(row)
    } catch (error) {
      if (error instanceof NotAtHand) return undefined
      if (error instanceof RowbindError) return true
      throw error
    }
  }
}

/** A table's locks. They are compiled on first use, since the relations that they read may be added after the table. */
export class Locks {
  private compiled: readonly Lock[] | undefined

  constructor(private readonly table: TableCore) {}

  get all(): readonly Lock[] {
    const { table } = this
    return (this.compiled ??= [undefined, ...table.columns.items].flatMap((column) => {
      const { lockedWhen } = column ? column.definition : table.settings
      return lockedWhen === undefined ? [] : new Lock(table, column, lockedWhen)
    }))
  }

  /** Whether neither a lock nor the caller's grants can refuse anything. */
  get isEmpty(): boolean {
    return this.all.length === 0 && !this.table.set.rights
  }

  /** The lock of a column, or of the table. */
  on(column: DataColumn | undefined): Lock | undefined {
    return this.all.find((lock) => lock.column === column)
  }

  /** Throws if any of them is faulty. */
  check(): void {
    void this.all
  }

  /** A lock may read any table, so all are compiled again. */
  reset(): void {
    this.compiled = undefined
    for (const { locks } of this.table.set.tables.items) locks.compiled = undefined
  }
}
