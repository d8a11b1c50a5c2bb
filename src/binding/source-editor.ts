import type { DataColumn, DataRow, Editor } from '../data/contract.js'
import { wouldShow } from '../views/contract.js'
import type { CurrencyManager } from './currency-manager.js'

/** What the data set may ask of a binding source, so that a server's news does not cost anyone their typing. */
export class SourceEditor implements Editor {
  constructor(readonly source: CurrencyManager) {}

  get currentRow(): DataRow | undefined {
    return this.source.edit?.item.row
  }

  get hasEdit(): boolean {
    return this.source.tracker.hasEdit
  }

  typedCells(): (readonly [DataRow, DataColumn])[] {
    return this.source.tracker.edits.flatMap(({ item, texts }) =>
      [...texts].flatMap(([column, { text, start }]) =>
        text === start.text ? [] : [[item.row, column] as const],
      ),
    )
  }

  assigned(slot: number, column: DataColumn): void {
    const row = column.core.objects.existing(slot)
    if (row) for (const edit of this.source.tracker.edits) if (edit.item.row === row) edit.dropRefused(column)
  }

  wouldShow(record: number): boolean {
    return wouldShow(this.source.view, record)
  }
}
