import { type Reply, TransportError, type TransportRow } from '../../adapters/contract.js'
import { type DataRow, DataSet, type DataTable, storedColumns } from '../../data/contract.js'
import { RowbindError } from '../../values/contract.js'
import { Warnings } from '../problems.js'
import { readXml } from '../read-xml.js'
import { survey } from '../survey.js'

/** An empty copy that takes any part of the database. */
export function scratchCopy(dataSet: DataSet): DataSet {
  const copy = dataSet.clone()
  copy.enforceConstraints = false
  return copy
}

/** The data set in a reply: with the service's own schema if it sent one, and otherwise with that of `ours`. */
export function dataSetIn(reply: Reply, ours: DataSet, timeZone: string | undefined): DataSet {
  const refuse = (reason: string, cause?: unknown): never => {
    throw new TransportError('BadResponse', `The reply from ${reply.url} cannot be read. ${reason}`, {
      cause,
    })
  }
  try {
    const hasSchema = survey(reply.text, undefined, false, new Warnings()).schemas.length > 0
    const theirs = hasSchema ? new DataSet() : scratchCopy(ours)
    theirs.enforceConstraints = false
    const skipped = readXml(theirs, reply.text, { timeZone }).warnings.find(
      ({ code }) => code === 'skippedData',
    )
    const isEmpty = theirs.core.tables.items.every(({ rows }) => rows.order.length === 0)
    return skipped && isEmpty ? refuse(skipped.message) : theirs
  } catch (cause) {
    if (!(cause instanceof RowbindError) || cause instanceof TransportError) throw cause
    return refuse(cause.message, cause)
  }
}

/** Reads rows of `theirs` as values of the columns that `ours` has too. */
export function rowReader(ours: DataTable, theirs: DataTable): (row: DataRow) => TransportRow {
  const shared = storedColumns(ours.core).filter(({ name }) => theirs.hasColumn(name))
  return (row) => {
    const version = row.rowState === 'deleted' ? 'original' : 'current'
    return Object.fromEntries(
      shared.map((column) => [column.name, column.convert(row.get(column.name, version))]),
    )
  }
}
