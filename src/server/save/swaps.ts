import { groupBy } from '../../values/contract.js'
import type { PlacedFault } from '../sql/place-fault.js'
import { run } from '../sql/statement.js'
import type { Cells, StoredColumn, StoredTable } from '../sql/stored-table.js'
import { sparesFor } from './spare-values.js'
import { type SaveScope, type Step, type Write } from './step.js'

/** Who holds each value of one unique constraint, and which values are yet to be taken. */
interface Claims {
  readonly holders: Map<string, Step>
  readonly wanted: Set<string>
}

/** What a row that has not been written yet holds now. */
const heldBy = ({ place }: Step): Cells => place ?? new Map()

/** A row's key as text. It compares as the schema does, so values that the database counts as equal are equal here too. */
function keyIn(columns: readonly StoredColumn[], row: Cells, changes?: Cells): string {
  const parts = columns.map((column) => {
    const value = (changes?.has(column) ? changes : row).get(column) ?? null
    return value === null ? null : String(column.declared.keyOf(value))
  })
  return JSON.stringify(parts)
}

/** Children would follow a null, and could not be led back. */
function mayBeNull(table: StoredTable, column: StoredColumn): boolean {
  return (
    !column.notNull &&
    !table.key.includes(column) &&
    !table.referencedBy.some(({ parentColumns }) => parentColumns.includes(column.name))
  )
}

/**
 * Lets rows swap or rotate unique values. PostgreSQL checks each row as it is written, and a key that others refer
 * to cannot be deferred. So, as a person would, this first gives one row of each circle a spare value.
 */
export class Swaps {
  private readonly waiting: Map<StoredTable, Set<Step>>
  private readonly claims = new Map<string, Claims>()

  /** `attempt` writes in one statement, and tells whether the database let it. */
  constructor(
    private readonly scope: SaveScope,
    steps: readonly Step[],
    private readonly attempt: (writes: readonly Write[]) => Promise<boolean>,
  ) {
    const writing = steps.filter(({ op }) => op !== 'delete')
    this.waiting = new Map(
      [...groupBy(writing, ({ table }) => table)].map(([table, own]) => [table, new Set(own)]),
    )
  }

  noteWritten(writes: readonly Write[]): void {
    for (const { step } of writes) this.waiting.get(step.table)?.delete(step)
  }

  /** Call it when cascades may have changed what the waiting rows hold. */
  forgetClaims(): void {
    this.claims.clear()
  }

  /** The rows that hold a unique value which these writes need, and that give it up later in the save. */
  blockersOf(writes: readonly Write[], error: PlacedFault): Step[] {
    const { table } = writes[0]!.step
    const columns = columnsIn(table, error)
    if (columns.length === 0) return []
    const { holders } = this.claimsOn(table, columns)
    const passed = new Set<Step>()
    const blockers = new Set<Step>()
    for (const { step, values } of writes) {
      passed.add(step)
      const key = keyIn(columns, heldBy(step), values)
      const holder = holders.get(key)
      if (!holder || passed.has(holder) || !this.waiting.get(table)!.has(holder)) continue
      if (keyIn(columns, heldBy(holder)) === key) blockers.add(holder)
    }
    return [...blockers]
  }

  /** Tells whether any of them could be given a spare value. Only a column that its own change writes is used. */
  async setAside(blockers: readonly Step[], error: PlacedFault): Promise<boolean> {
    const { table } = blockers[0]!
    const columns = columnsIn(table, error)
    const { wanted } = this.claimsOn(table, columns)
    for (const column of columns.toReversed()) {
      const steps = blockers.filter(({ values }) => values.has(column))
      if (steps.length === 0) continue
      const given = new Set<string>()
      const offer = (step: Step, spares: Iterator<unknown>): Write[] => {
        for (let spare = spares.next(); !spare.done; spare = spares.next()) {
          const values: Cells = new Map([[column, spare.value]])
          const key = keyIn(columns, heldBy(step), values)
          if (spare.value !== null && given.has(key)) continue
          given.add(key)
          if (!wanted.has(key)) return [{ step, values, isPatch: true }]
        }
        return []
      }
      const nulls = mayBeNull(table, column) ? steps.flatMap((step) => offer(step, [null].values())) : []
      if (nulls.length > 0 && (await this.attempt(nulls))) return true
      const link = [...table.core.foreignKeys, ...table.core.parentRelations].find(({ childColumns }) =>
        childColumns.includes(column.declared),
      )
      for (const from of link ? [link, undefined] : [undefined]) {
        // With no real parent to spare, the row has none for a moment, if its foreign key allows that.
        if (link && !from) await run(this.scope.db, 'set constraints all deferred')
        const spares = await sparesFor(
          this.scope,
          { table, column, unique: columns, link: from },
          steps,
          wanted.size,
        )
        const writes = steps.flatMap((step) => offer(step, spares.get(step)!))
        if (writes.length > 0 && (await this.attempt(writes))) return true
      }
    }
    return false
  }

  private claimsOn(table: StoredTable, columns: readonly StoredColumn[]): Claims {
    const name = JSON.stringify([table.name, ...columns.map((column) => column.name)])
    if (this.claims.has(name)) return this.claims.get(name)!
    const claims: Claims = { holders: new Map(), wanted: new Set() }
    for (const step of this.waiting.get(table) ?? []) {
      const [held, coming] = [keyIn(columns, heldBy(step)), keyIn(columns, heldBy(step), step.values)]
      if (step.place && held === coming) continue
      claims.wanted.add(coming)
      if (step.place) claims.holders.set(held, step)
    }
    this.claims.set(name, claims)
    return claims
  }
}

/** The declared columns of the unique constraint that an error is about. */
function columnsIn(table: StoredTable, fault: PlacedFault): StoredColumn[] {
  const names = fault.code === '23505' && fault.table === table.name ? fault.columns : []
  return names.flatMap((name) => table.byName.get(name) ?? [])
}
