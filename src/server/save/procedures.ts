import type { RowCommands, RowContext, TransactionContext } from '../options.js'
import { asOwnRefusal, Refusal, refusalOf } from '../problems.js'
import type { Cells, StoredTable } from '../sql/stored-table.js'
import { fetchRows } from './fetch-rows.js'
import { recordOf } from './hooks.js'
import { issueAt, type SaveScope, type Step, type Write } from './step.js'
import { refuseSkipped, witness } from './witness.js'

const NAMES = { insert: 'insertCommand', update: 'updateCommand', delete: 'deleteCommand' } as const

/** The application's own ways of writing rows, in one save. */
export class Procedures {
  constructor(
    private readonly tables: Readonly<Record<string, RowCommands | undefined>>,
    private readonly context: TransactionContext,
  ) {}

  has(table: StoredTable, kind: Step['op']): boolean {
    return Object.hasOwn(this.tables, table.name) && this.tables[table.name]?.[NAMES[kind]] !== undefined
  }

  /** Writes one row. It gives the row's place, as the statements do, and refuses a row that was not written. */
  async write(scope: SaveScope, kind: Step['op'], write: Write): Promise<Cells[] | void> {
    const { step, values } = write
    const { table, place } = step
    if (kind !== 'insert') {
      await witness(scope, [write], [place!], () => this.call(kind, write, place!))
      return kind === 'update' ? [new Map([...place!, ...values])] : undefined
    }
    if (table.key.length === 0)
      throw new Error(`${table.name} has an insertCommand, so it needs a primary key.`)
    const blank: Cells = new Map(table.columns.map((column) => [column, column.declared.defaultValue]))
    const returned = ((await this.call(kind, write, blank)) ?? {}) as Record<string, unknown>
    const stored = new Map(values)
    for (const column of table.columns) {
      if (Object.hasOwn(returned, column.name))
        stored.set(column, column.declared.convert(returned[column.name]))
    }
    const lacking = table.key.find((column) => (stored.get(column) ?? null) === null)
    if (lacking)
      throw new Error(`The insertCommand of ${table.name} must return the new row's ${lacking.name}.`)
    // What the procedure made of the other values is needed if the row is to be updated later in the save.
    const [found] = (await fetchRows(scope, [{ ...step, place: stored }])).values()
    if (!found) refuseSkipped([write])
    return [found!.cells]
  }

  private async call(kind: Step['op'], { step, values }: Write, base: Cells): Promise<unknown> {
    const { table } = step
    const context: RowContext = {
      ...this.context,
      row: recordOf(new Map([...(step.before ?? []), ...base, ...values])),
      values: recordOf(values),
      before: kind === 'insert' ? undefined : recordOf(new Map([...(step.before ?? []), ...base])),
    }
    try {
      return await this.tables[table.name]![NAMES[kind]]!(context as never)
    } catch (error) {
      const refusal = asOwnRefusal(error)
      if (!(refusal instanceof Refusal)) throw refusal
      const { code, detail, column } = refusal.problem
      throw refusalOf([issueAt(step, code, detail, column)])
    }
  }
}
