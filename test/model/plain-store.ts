import { isDeepStrictEqual } from 'node:util'
import {
  byTable,
  depot,
  FIRST_ROWS,
  LAST_ID,
  PARENTS,
  type Rows,
  type Table,
  TABLES,
  type Values,
} from './depot.js'

/** An insert has no `original`, and a delete no `current`. */
export interface Change {
  readonly table: Table
  readonly original: Values | undefined
  readonly current: Values | undefined
}

/** A row points at its parent itself, so a change of key needs no cascade. */
interface Stored {
  readonly table: Table
  values: Values
  parent?: Stored
}

function valuesOf({ table, values, parent }: Stored): Values {
  const [column, , key] = PARENTS[table] ?? []
  return column ? { ...values, [column]: parent?.values[key!] ?? null } : { ...values }
}

/** The database behind the stand-in services. It shares no code with the data set. */
export class PlainStore {
  private stored: Stored[] = []
  private lastId = 0

  reset() {
    this.stored = []
    this.lastId = LAST_ID
    this.save(
      TABLES.flatMap((table) =>
        FIRST_ROWS[table].map((current) => ({ table, original: undefined, current })),
      ),
    )
  }

  /** Gives a function that takes back every save from now on. */
  checkpoint(): () => void {
    const { stored } = this
    return () => void (this.stored = stored)
  }

  rows(): Rows {
    return byTable((table) => this.stored.filter((row) => row.table === table).map(valuesOf))
  }

  /** Makes all the changes and gives the rows as they are then, or makes none and gives the reason. */
  save(changes: readonly Change[]): (Values | undefined)[] | string {
    const all = new Set(structuredClone(this.stored))
    const rows = changes.map(({ table, original }): Stored | undefined =>
      original
        ? [...all].find((row) => row.table === table && isDeepStrictEqual(valuesOf(row), original))
        : { table, values: {} },
    )
    if (rows.includes(undefined)) return 'Concurrency violation.'
    changes.forEach(({ current }, i) => {
      if (current) all.add(Object.assign(rows[i]!, { values: { ...current } }))
      else all.delete(rows[i]!)
    })
    for (const [i, { table, current }] of changes.entries()) {
      const [column, parents, key] = PARENTS[table] ?? []
      if (!current || !column) continue
      const wanted = current[column] ?? null
      rows[i]!.parent = [...all].find((row) => row.table === parents && row.values[key!] === wanted)
      if (wanted !== null && !rows[i]!.parent) return `${table}.${column} has no parent.`
    }
    for (const table of TABLES) {
      for (const row of all) {
        if (row.table !== table) continue
        if ('ID' in depot.tables[table].columns && !(Number(row.values.ID) > 0)) row.values.ID = ++this.lastId
        if (!row.parent || all.has(row.parent)) continue
        if (table === 'People') row.parent = undefined
        else all.delete(row)
      }
    }
    const keys = [...all].map((row) =>
      [row.table, depot.tables[row.table].primaryKey.map((name) => valuesOf(row)[name])].join(),
    )
    if (new Set(keys).size < keys.length) return 'That key is taken.'
    this.stored = [...all]
    return rows.map((row) => (all.has(row!) ? valuesOf(row!) : undefined))
  }
}
