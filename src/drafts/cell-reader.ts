import { type Cells, type DataColumn, GeneratedKeys, type TableCore } from '../data/contract.js'
import { valueFromJson } from '../values/contract.js'
import { cellTexts, type DraftProblem, type StoredCell } from './format.js'

/** Reads stored values under today's schema, and collects what does not fit it. */
export class CellReader {
  readonly problems: DraftProblem[] = []
  /** Those of the problems that are only about an entry which waits for its page. */
  readonly waits = new Set<DraftProblem>()
  /** The number that each of the draft's temporary keys has been given. */
  readonly keys = new GeneratedKeys()

  /** Undefined wherever the draft has no value that the column takes. */
  read(table: TableCore, stored: readonly StoredCell[]): unknown[] {
    const cells: unknown[] = table.columns.items.map(() => undefined)
    for (const cell of stored) {
      const column = storedColumn(table, cell[0])
      if (column) cells[column.ordinal] = valueIn(column, cell)
    }
    return cells
  }

  /** A value that the row had from the server is no temporary key, even if it looks like one. */
  renumber(table: TableCore, cells: Cells, original?: Cells): unknown[] {
    return table.columns.items.map((column) => {
      const value = cells[column.ordinal]
      return value === original?.[column.ordinal] ? value : (this.keys.realFor(column, value) ?? value)
    })
  }

  /** Reports those of a user's values that `read` leaves out. */
  reportMisfits(
    table: TableCore,
    entered: readonly StoredCell[],
    row: readonly StoredCell[] = entered,
  ): void {
    for (const cell of entered) {
      const column = storedColumn(table, cell[0])
      if (cell[2] !== null && (!column || valueIn(column, cell) === undefined))
        this.report(column ? 'value' : 'column', table, cellTexts([cell]), row)
    }
  }

  report(
    reason: DraftProblem['reason'],
    table: TableCore,
    values: DraftProblem['values'],
    row: readonly StoredCell[] = [],
  ): void {
    const key = row.filter(([name]) => table.primaryKey?.columns.some((column) => column.name === name))
    const texts = cellTexts(key).map(([, text]) => text)
    this.problems.push({ reason, table: table.name, row: texts.join(', ') || undefined, values })
  }
}

export function storedColumn(table: TableCore, name: string): DataColumn | undefined {
  const column = table.columns.find(name)
  return column?.isComputed ? undefined : column
}

function valueIn(column: DataColumn, [, type, json]: StoredCell): unknown {
  try {
    return column.convert(valueFromJson(type, json))
  } catch {
    return undefined
  }
}
