import type { DataColumn, SetCore, TableCore, TransportBatch, TransportChange } from '../../data/contract.js'
import {
  type Change,
  type Problem,
  PROTOCOL_VERSION,
  type SaveRequest,
  type WireRow,
} from '../../protocol/contract.js'
import { entryOf, setOwn } from '../../values/contract.js'
import type { TransportResult, TransportRow } from '../transport.js'
import { readValue } from './read-value.js'
import type { ServerNames } from './server-names.js'

/** Puts one save into the protocol's form and the server's names, and reads the answer back. */
export class SaveMessages {
  private readonly columns = new Map<TableCore, Map<string, DataColumn>>()

  constructor(
    private readonly set: SetCore,
    private readonly names: ServerNames,
    private readonly batch: TransportBatch,
  ) {}

  request(): SaveRequest {
    const { set, names, batch } = this
    const versions = new Map<string, string>()
    const toWire = ({
      op,
      table: name,
      original,
      current,
      write,
      check,
      versionColumn,
      allChildren,
      temporary,
    }: TransportChange): Change => {
      const core = set.tables.require(name)
      const table = names.table(core)
      const pick = (row: TransportRow, columns: readonly (string | DataColumn)[]): WireRow =>
        names.wireRow(core, row, columns)
      if (versionColumn) versions.set(table, names.column(core.column(versionColumn)))
      if (op === 'insert')
        return {
          op,
          table,
          values: pick(current, [
            ...core.columns.items.filter(({ autoIncrement }) => autoIncrement),
            ...write,
          ]),
          temporary: temporary && pick(current, temporary),
        }
      const identity = {
        table,
        key: pick(original, core.primaryKey!.columns),
        original: pick(original, check),
      }
      return op === 'delete'
        ? { op, ...identity, allChildren: allChildren?.map((each) => names.relation(each)) }
        : { op, ...identity, values: pick(current, write) }
    }
    return {
      protocol: PROTOCOL_VERSION,
      changes: batch.changes.map(toWire),
      versionColumns: versions.size > 0 ? Object.fromEntries(versions) : undefined,
      exclusive: batch.isShared ? undefined : true,
    }
  }

  /** The server's row for the change at `index`. */
  row(index: number, row: WireRow): TransportRow {
    const values = {}
    for (const [name, column] of this.columnsAt(index))
      if (Object.hasOwn(row, name)) setOwn(values, column.name, readValue(column, row[name]))
    return values
  }

  refusals(problem: Problem): TransportResult[] {
    const results = this.batch.changes.map((): TransportResult => ({ status: 'skipped' }))
    for (const { change, code, message, column, reason, usedBy } of problem.issues ?? []) {
      const before = change === undefined ? undefined : results[change]
      if (!before) continue
      const error = {
        code,
        message,
        column: column === undefined ? undefined : this.columnsAt(change!).get(column)?.name,
        ...(typeof reason === 'string' && { reason }),
        ...(typeof usedBy === 'string' && { usedBy: this.tableNamed(usedBy) }),
      }
      results[change!] = {
        status: 'refused',
        errors: [...(before.status === 'refused' ? before.errors : []), error],
      }
    }
    for (const { change, theirs } of problem.conflicts ?? []) {
      if (results[change])
        results[change] = { status: 'conflict', theirs: theirs && this.row(change, theirs) }
    }
    return results
  }

  private columnsAt(index: number): Map<string, DataColumn> {
    const table = this.set.tables.require(this.batch.changes[index]!.table)
    return entryOf(this.columns, table, () => this.names.columnsOf(table))
  }

  private tableNamed(serverName: string): string {
    return this.set.tables.items.find((table) => this.names.table(table) === serverName)?.name ?? serverName
  }
}
