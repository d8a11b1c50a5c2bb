import type { RunResponse } from '../../protocol/contract.js'
import { converterFor, valueToJson } from '../../values/contract.js'
import { recordsOfCommand } from '../audit/records.js'
import { type Entry, type EntryRow, MAX_ROWS, pick } from '../live/entry.js'
import { asOwnRefusal, Refusal } from '../problems.js'
import { refusalOfFault } from '../save/faults.js'
import { type Answer, ticketOf } from '../save/ledger.js'
import { exactlyOnce } from '../save/once.js'
import type { SaveRequestContext } from '../save/run-save.js'
import type { Catalog } from '../sql/catalog.js'
import { isDataFault, isDenial } from '../sql/database-error.js'
import { placeFault } from '../sql/place-fault.js'
import { run } from '../sql/statement.js'
import { runFunction } from './database-function.js'
import { codeIn, definitionIn, parametersIn } from './routine.js'

/** What a command says that it has changed. */
class Changes {
  /** A table without rows has changed anywhere. */
  private readonly tables = new Map<string, EntryRow[] | undefined>()

  constructor(private readonly catalog: Catalog) {}

  add(name: string, rows: readonly Readonly<Record<string, unknown>>[] | undefined): void {
    const table = this.catalog.table(this.catalog.set.tables.require(name).name)
    if (!this.tables.has(table.name)) this.tables.set(table.name, [])
    const known = this.tables.get(table.name)
    if (!known || !rows || table.key.length === 0 || known.length + rows.length > MAX_ROWS)
      return void this.tables.set(table.name, undefined)
    for (const row of rows) {
      const key = new Map(table.key.map((column) => [column, column.declared.convert(row[column.name])]))
      if ([...key.values()].includes(null))
        throw new Error(
          `changed needs ${table.key.map((column) => column.name).join(' and ')} for each row of ${name}.`,
        )
      known.push({ after: pick(key, table.key), isBeforeUnknown: true })
    }
  }

  get entry(): Entry | undefined {
    return this.tables.size > 0
      ? { tables: Array.from(this.tables, ([table, rows]) => ({ table, rows })) }
      : undefined
  }
}

export function runCommand(context: SaveRequestContext, databaseSchema: string | undefined): Promise<Answer> {
  const { visit, body, access, options } = context
  const { request, caller } = visit
  const ticket = { ...ticketOf(request, caller, context.bytes), isExclusive: true }
  const definition = definitionIn(context.catalog.set.settings.commands, 'command', body.command)
  const name = body.command as string
  if (!access.mayRun(name)) throw new Refusal('Forbidden', `You may not run ${name}.`)
  const parameters = parametersIn(body, name, definition)
  const code = codeIn(options.commands, 'command', name)

  return exactlyOnce(context, ticket, async ({ catalog }, transaction) => {
    const db = transaction.withoutPlugins()
    const changes = new Changes(catalog)
    try {
      const returned =
        typeof code === 'function'
          ? await code({
              request,
              caller,
              transaction,
              parameters,
              changed: (table, rows) => changes.add(table, rows),
            })
          : await runFunction(db, { databaseSchema, ...code }, definition, parameters)
      // A deferred constraint would otherwise fail at the commit, and take the record of its refusal with it.
      await run(db, 'set constraints all immediate')
      const { returns } = definition
      const response: RunResponse = {
        result: returns ? valueToJson(returns.type, converterFor(returns)(returned)) : null,
      }
      const { entry } = changes
      return {
        response,
        entry,
        records: () => recordsOfCommand(db, catalog, name, entry),
      }
    } catch (error) {
      if (isDenial(error))
        throw new Refusal('Forbidden', `The database does not let you do what ${name} does.`)
      // Any other fault in a value is in the command's own code.
      if (!isDataFault(error) || !error.code.startsWith('23')) throw asOwnRefusal(error)
      await run(db, 'rollback to savepoint rowbind_save')
      throw refusalOfFault(await placeFault(db, catalog, error))
    }
  })
}
