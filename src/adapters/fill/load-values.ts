import {
  cellsOf,
  type DataColumn,
  type DataRow,
  isComplete,
  type TableCore,
  valuesIn,
} from '../../data/contract.js'
import { unlessCancelled } from '../retry.js'
import type { FillCall, Filler } from './filler.js'
import { queriesMatching } from './queries.js'

/** An answer that a save or a newer read overtakes is not taken in. */
const ATTEMPTS = 4

/** Reads some columns of loaded rows. It brings no other rows, and is not repeated by a refresh as a fill is. */
export async function loadValues(
  filler: Filler,
  table: TableCore,
  given: readonly DataRow[],
  columns: readonly DataColumn[],
  call: Pick<FillCall, 'signal'>,
): Promise<void> {
  const { journal } = table.set
  const key = table.primaryKey?.key
  if (!key) throw table.error('MissingPrimaryKey', `${table.name} has no primary key to load values by.`)
  const names = [...new Set([...key.columns, ...columns])].map(({ name }) => name)
  let rows = given
  for (let attempt = 0; attempt < ATTEMPTS && rows.length > 0; attempt++) {
    if (rows.some((row) => journal.awaits(row))) {
      const { turn, leave } = journal.queueSave()
      await unlessCancelled(Promise.resolve(turn).finally(leave), call.signal)
    }
    const keys = rows.flatMap((row) =>
      row.hasVersion('original') ? [valuesIn(key, cellsOf(row, 'original')!)] : [],
    )
    let received = 0
    for (const query of queriesMatching(key, keys, { columns: names }))
      received += await filler.fill(query, { ...call, onRows() {} })
    rows = received > 0 ? rows.filter((row) => columns.some((column) => !isComplete(row, column))) : []
  }
}

/** Reads again the lazy values that have been asked for. */
export async function reloadLazyValues(
  filler: Filler,
  table: TableCore,
  call: Pick<FillCall, 'signal'>,
): Promise<void> {
  for (const column of table.primaryKey ? table.columns.items.filter(({ lazy }) => lazy) : []) {
    const rows = table.face.select().filter((row) => row.rowState === 'unchanged' && isComplete(row, column))
    await loadValues(filler, table, rows, [column], call)
  }
}
