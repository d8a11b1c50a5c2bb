import { type DataColumn, setColumnError, setRowError, type TableCore } from '../../data/contract.js'
import { BlockList, NONE } from '../../data/bulk.js'
import { isNumericType, RowbindError } from '../../values/contract.js'
import { XmlError } from '../problems.js'
import { decodeName } from '../syntax/names.js'
import type { XmlElement } from '../syntax/parse.js'
import { instanceReader, type ValueReader, valueReader } from '../cells/read-value.js'
import type { TimeZone } from '../cells/time-zone.js'
import { type ColumnMap, TableMap } from './table-map.js'

/** A row that has been read, and is not yet in its table. */
export interface IncomingRow {
  readonly slot: number
  original: number
  current: number
  /** A DiffGram's `rowOrder`. */
  readonly order: number
  errors?: [column: DataColumn | undefined, text: string][]
}

/** Takes values straight into a table's storage, and adds their rows once the whole document has been read. */
export class IncomingTable extends TableMap {
  readonly rows: IncomingRow[] = []
  readonly byId = new Map<string, IncomingRow>()
  private readonly byTag: Map<string, ColumnMap>
  private readonly readers: readonly ValueReader[]

  constructor(
    table: TableCore,
    private readonly zone: TimeZone | undefined,
  ) {
    super(table)
    this.byTag = new Map(this.columns.map((map) => [map.tag, map]))
    this.readers = this.columns.map(({ column }) => valueReader(column, zone))
    for (const { numbers } of table.columns.items)
      if (numbers) table.set.assign(numbers, 'next', numbers.next)
  }

  columnNamed(tag: string): ColumnMap | undefined {
    return this.byTag.get(tag) ?? this.columns[this.table.columns.exactly(decodeName(tag))?.ordinal ?? NONE]
  }

  write(record: number, column: DataColumn, text: string, element: XmlElement): void {
    if (column.isComputed) return
    try {
      const read =
        column.type === 'object' ? instanceReader(element, this.zone) : this.readers[column.ordinal]!
      column.write(record, read(text))
    } catch (cause) {
      if (!(cause instanceof RowbindError)) throw cause
      const table = this.table.name
      const message = cause.column ? cause.message : `${table}.${column.name}: ${cause.message}`
      // A number has been read by now, so all that its column can refuse is its size.
      const code = cause.code !== 'Argument' ? cause.code : isNumericType(column.type) ? 'Overflow' : 'Format'
      throw new XmlError(code, message, element, { cause, table, column: column.name })
    }
  }

  /** It must run with constraints off. */
  addRows(): void {
    const { table, rows } = this
    if (rows.length === 0) return
    // As in ADO.NET, each row is inserted at its rowOrder among those read before it. Nested ones come in any order.
    if (this.nestedParents.length > 0) rows.sort((a, b) => (a.order === b.order ? 0 : a.order - b.order))
    const order = new BlockList()
    rows.forEach((row, index) => order.insert(Math.min(row.order, index), index))
    table.bulk(() => {
      for (const index of order.toArray()) {
        const { slot, original, current, errors } = rows[index]!
        table.setRecords(slot, original, current)
        for (const [column, text] of errors ?? []) {
          if (column) setColumnError(table.objects.rowAt(slot), column, text)
          else setRowError(table.objects.rowAt(slot), text)
        }
      }
    })
  }
}
