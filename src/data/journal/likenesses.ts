import { entryOf, valueToJson } from '../../values/contract.js'
import type { TableCore } from '../core/table-core.js'
import type { DataColumn } from '../data-column.js'
import type { Cells } from '../rows/cells.js'
import { isTemporaryIn } from './batch.js'
import { GeneratedKeys } from './generated-keys.js'
import type { SentRow } from './sent-save.js'

interface Likeness {
  readonly columns: readonly DataColumn[]
  readonly byPrint: Map<string, SentRow[]>
}

/** Recognises sent rows when a server returns them: by their new key or, if that is generated, by the values written. */
export class Likenesses {
  private readonly byTable = new Map<TableCore, Map<string, Likeness>>()

  constructor(rows: readonly SentRow[]) {
    const temporary = new GeneratedKeys()
    for (const { table, current, change } of rows) {
      for (const column of change.op === 'insert' ? table.columns.items : [])
        if (isTemporaryIn(change, column)) temporary.learn(column, current[column.ordinal], true)
    }
    for (const sent of rows) {
      const { table, current, change } = sent
      const key = table.primaryKey?.columns ?? []
      if (change.op !== 'insert' && !key.some(({ name }) => change.write.includes(name))) continue
      const isFinal = (column: DataColumn): boolean => !temporary.realFor(column, current[column.ordinal])
      const columns =
        key.length > 0 && key.every(isFinal)
          ? key
          : change.write.map((name) => table.column(name)).filter(isFinal)
      const ofTable = entryOf(this.byTable, table, () => new Map())
      const name = columns.map(({ ordinal }) => ordinal).join()
      const { byPrint } = entryOf(ofTable, name, () => ({ columns, byPrint: new Map() }))
      entryOf(byPrint, printOf(columns, current), (): SentRow[] => []).push(sent)
    }
  }

  find(table: TableCore, cells: Cells): SentRow[] {
    const likenesses = [...(this.byTable.get(table)?.values() ?? [])]
    return likenesses.flatMap(({ columns, byPrint }) => byPrint.get(printOf(columns, cells)) ?? [])
  }
}

/** A server may give a key its parent's spelling, and an instant another offset. */
function printOf(columns: readonly DataColumn[], cells: Cells): string {
  const parts = columns.map(({ type, ordinal, keyOf }) => {
    const value = cells[ordinal] ?? null
    const isFolded = value !== null && (type === 'string' || type === 'dateTimeOffset')
    return isFolded ? String(keyOf(value)) : valueToJson(type, value)
  })
  return JSON.stringify(parts)
}
