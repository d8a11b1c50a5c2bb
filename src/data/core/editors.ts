import { entryOf, sameValue } from '../../values/contract.js'
import type { DataColumn } from '../data-column.js'
import { NONE } from '../storage/row-store.js'
import type { DataRow } from './faces.js'
import { SLOT } from './row-objects.js'
import type { TableCore } from './table-core.js'

/** Someone's place in a table, where they may be typing. Each binding source that is in use is one. */
export interface Editor {
  readonly currentRow: DataRow | undefined
  /** Whether the current row, or one of its details, has an open edit. */
  readonly hasEdit: boolean
  /** The cells whose text has been typed and not written yet. */
  typedCells(): Iterable<readonly [DataRow, DataColumn]>
  /** Hears that a cell has been given a value, which may be the one that it had. */
  assigned(slot: number, column: DataColumn): void
  /** Whether its list would still have the current row with these values, which are not committed. */
  wouldShow(record: number): boolean
}

/** The columns that a user is changing in each row, by slot: those with proposed values or typed text. */
export function openEdits(table: TableCore): Map<number, Set<DataColumn>> {
  const edits = new Map<number, Set<DataColumn>>()
  for (const [slot, proposed] of table.rows.proposed) {
    const current = table.rows.current[slot]!
    const touched = ({ isComputed, store }: DataColumn): boolean =>
      !isComputed && (current === NONE || !sameValue(store.get(proposed), store.get(current)))
    edits.set(slot, new Set(table.columns.items.filter(touched)))
  }
  for (const editor of table.editors)
    for (const [row, column] of editor.typedCells()) entryOf(edits, row[SLOT], () => new Set()).add(column)
  return edits
}
