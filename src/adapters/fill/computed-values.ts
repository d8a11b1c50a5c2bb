import {
  cellsFrom,
  cellsOf,
  type DataRow,
  keyIn,
  operandsOf,
  savedRow,
  ServerValues,
  type TableCore,
  valuesIn,
} from '../../data/contract.js'
import { converterFor, groupBy, RowbindError } from '../../values/contract.js'
import type { Connection } from '../connection.js'
import type { TransportPage, TransportQuery } from '../transport.js'
import { queriesMatching } from './queries.js'

/** A server's answer, with the moment at which it was asked for. */
export interface TimedPage {
  readonly page: TransportPage
  readonly moment: number
}

/** Reads a page. It throws if the page lacks the computed values that were asked for, as an older server's does. */
export async function fetchTimed(
  connection: Connection,
  query: TransportQuery,
  signal: AbortSignal | undefined,
): Promise<TimedPage> {
  const { set } = connection
  const { computed = [] } = query
  const moment = computed.length > 0 ? (set.serverValues ??= new ServerValues(set)).now() : 0
  const page = await connection.fetch(query, signal)
  const lacking = computed.find((_, i) => page.computed?.[i]?.values.length !== page.rows.length)
  if (lacking === undefined) return { page, moment }
  const table = set.tables.require(query.table)
  const column = table.columns.items.find((each) => operandsOf(each).some(({ text }) => text === lacking))
  const message = `This server or transport does not work out computed columns, so it cannot give ${table.name}.${column?.name}.`
  throw new RowbindError('InvalidOperation', message, { table: table.name, column: column?.name })
}

/** Gives a page's computed values to those of its rows that are here. */
export function takeComputed(
  table: TableCore,
  { computed = [] }: TransportQuery,
  { page, moment }: TimedPage,
): void {
  if (computed.length === 0) return
  const rows = page.rows.map((row) => savedRow(table, keyIn(table.primaryKey!.key, cellsFrom(table, row))))
  const operands = table.columns.items.flatMap(operandsOf)
  table.log.batch(() =>
    computed.forEach((text, i) => {
      const operand = operands.find((each) => each.text === text)
      if (!operand) return
      const { values, counts } = page.computed![i]!
      const convert = converterFor(operand)
      const answers = rows.flatMap((row, at) => {
        const value = convert(values[at] ?? null)
        // Without a count, a sum that has a value is taken to keep one.
        return row ? [[row, { value, count: counts?.[at] ?? (value === null ? 0 : Infinity) }] as const] : []
      })
      table.set.serverValues!.take(operand, answers, moment)
    }),
  )
}

/** Asks again for the computed values that a save or someone else's change may have left behind. */
export async function updateComputed(connection: Connection, signal: AbortSignal | undefined): Promise<void> {
  const { set, journal } = connection
  // The end of the save that is out will call this again.
  const due = journal.sent ? [] : (set.serverValues?.due() ?? [])
  for (const [table, wanted] of groupBy(due, ([operand]) => operand.table)) {
    const { key } = table.primaryKey!
    const keys = [...new Set<DataRow>(wanted.flatMap(([, rows]) => rows))].flatMap((row) => {
      const original = cellsOf(row, 'original')
      return original ? [valuesIn(key, original)] : []
    })
    const rest = { columns: key.columns.map(({ name }) => name), computed: wanted.map(([{ text }]) => text) }
    for (const query of queriesMatching(key, keys, rest)) {
      let after: unknown
      do {
        const answer = await fetchTimed(connection, { ...query, after }, signal)
        takeComputed(table, query, answer)
        after = answer.page.next
      } while (after !== undefined)
    }
  }
}
