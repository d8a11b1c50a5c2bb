import { createHash } from 'node:crypto'
import type { Kysely } from 'kysely'
import type { WireHistoryEntry, WireRow } from '../../protocol/contract.js'
import {
  type Executor,
  givenText,
  givenTuples,
  identifier,
  parameter,
  run,
  textArray,
} from '../sql/statement.js'
import type { Cells, StoredColumn } from '../sql/stored-table.js'
import { asText, decode } from '../sql/values.js'
import { defining, exists } from '../tables/own-tables.js'
import { closeTables, type Occasion } from '../tables/privacy.js'

const FORMAT = 1
const ROWS_AT_ONCE = 5_000

/** One row's change, as it is kept. The two versions have every column that is not lazy. */
export interface AuditRecord {
  readonly table: string
  readonly op: WireHistoryEntry['op']
  readonly command?: string
  readonly columns: readonly string[]
  readonly before?: WireRow
  readonly after?: WireRow
  /** The `markOf` each row in whose history it belongs. */
  readonly marks: readonly string[]
}

export interface KeptRecord extends AuditRecord {
  readonly id: string
  readonly caller: string | null
  readonly time: string
}

/** Names a row by its table and key, or the children of one by their relation and key. An index takes no long text. */
export function markOf(
  owner: readonly [kind: 'table' | 'relation', name: string],
  columns: readonly StoredColumn[],
  cells: Cells,
): string {
  const key = columns.map((column) => String(column.declared.keyOf(cells.get(column) ?? null)))
  return createHash('sha256')
    .update(JSON.stringify([...owner, key]))
    .digest('base64url')
    .slice(0, 22)
}

const tableIn = (databaseSchema: string | undefined): string => identifier(databaseSchema, 'rowbind_audit')

/** Call it inside `defining`. */
export async function ensureAudit(
  db: Executor,
  databaseSchema: string | undefined,
  occasion: Occasion,
): Promise<void> {
  const table = tableIn(databaseSchema)
  if (await exists(db, table)) return closeTables(db, [table], occasion)
  await run(
    db,
    `create table ${table} (id int8 generated always as identity primary key, format int2 not null,
       time timestamptz not null, caller text, table_name text not null, op text not null, command text,
       columns json not null, before json, after json, marks text[] not null)`,
  )
  await run(db, `create index on ${table} using gin (marks)`)
  await closeTables(db, [table], 'new')
}

/** The table in which `audit: true` keeps who changed what. */
export class AuditLog {
  private readonly table: string
  private ready = false

  constructor(
    private readonly db: Kysely<unknown>,
    private readonly databaseSchema: string | undefined,
  ) {
    this.table = tableIn(databaseSchema)
  }

  async prepare(): Promise<void> {
    if (!this.ready) await defining(this.db, (db) => ensureAudit(db, this.databaseSchema, 'handler'))
    this.ready = true
  }

  async append(
    transaction: Executor,
    caller: string | undefined,
    records: readonly AuditRecord[],
  ): Promise<void> {
    for (let start = 0; start < records.length; start += ROWS_AT_ONCE) {
      const tuples = records
        .slice(start, start + ROWS_AT_ONCE)
        .map(({ table, op, command, columns, before, after, marks }) => [
          ...[table, op, command],
          ...[columns, before, after].map((part) => part && JSON.stringify(part)),
          marks.join(),
        ])
      const [name, op, command, columns, before, after, marks] = tuples[0]!.map((_, i) => givenText(i))
      await run(
        transaction,
        `insert into ${this.table} (format, time, caller, table_name, op, command, columns, before, after, marks)
         select ${FORMAT}, statement_timestamp(), ${caller === undefined ? 'null' : parameter(caller)}, ${name}, ${op}, ${command},
           ${columns}::json, ${before}::json, ${after}::json, string_to_array(${marks}, ',')
         from ${givenTuples(tuples)} order by given.place`,
      )
    }
  }

  /** The newest records that have one of `marks`, from before the one with the id `below`. */
  async read(marks: readonly string[], below: string | undefined, limit: number): Promise<KeptRecord[]> {
    // Without the fence the planner would walk the whole table backward, in the hope of an early find.
    const rows = await run(
      this.db,
      `select id::text, ${asText('dateTimeOffset', 'time')} as time, caller, table_name, op, command,
         columns::text, before::text, after::text, array_to_string(marks, ',') as marks
       from (select * from ${this.table} where marks && ${textArray(marks)}::text[] and format = ${FORMAT}
         ${below ? `and id < ${parameter(below)}::int8` : ''} offset 0) found
       order by found.id desc limit ${limit}`,
    )
    const parsed = <T>(text: string | null | undefined): T | undefined =>
      text ? (JSON.parse(text) as T) : undefined
    return rows.map((row) => ({
      id: row.id!,
      time: decode('dateTimeOffset', row.time) as string,
      caller: row.caller ?? null,
      table: row.table_name!,
      op: row.op as AuditRecord['op'],
      command: row.command ?? undefined,
      columns: parsed<string[]>(row.columns)!,
      before: parsed<WireRow>(row.before),
      after: parsed<WireRow>(row.after),
      marks: row.marks!.split(','),
    }))
  }
}
