// What a transport does in the client when its server cannot.
import { type DataTable, storedColumns, type TableCore } from '../../data/contract.js'
import {
  childrenOf,
  type ExpressionNode,
  isBlank,
  parseExpression,
  quoteName,
} from '../../expression/contract.js'
import { describeValue, type TypedValue } from '../../values/contract.js'
import { unsupported } from '../transport-error.js'
import type { Aggregate, TransportQuery, TransportRow } from '../transport.js'

/** Browsers open no more connections than this to one host. */
const PARALLEL_REQUESTS = 6

export async function inParallel<Item, Result>(
  items: readonly Item[],
  request: (item: Item) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = []
  for (let i = 0; i < items.length; i += PARALLEL_REQUESTS)
    results.push(...(await Promise.all(items.slice(i, i + PARALLEL_REQUESTS).map(request))))
  return results
}

/** The rows in a table of their own, to be filtered, sorted or summed as the data set would. */
function scratchTable({ set, name }: TableCore, rows: readonly TransportRow[]): DataTable {
  const scratch = set.face!.clone()
  scratch.enforceConstraints = false
  scratch.getTable(name).load(rows)
  return scratch.getTable(name)
}

function readsRelatedRows(table: TableCore, node: ExpressionNode): boolean {
  if (node.kind === 'parent' || node.kind === 'childAggregate' || node.kind === 'exists') return true
  if (node.kind !== 'column' && node.kind !== 'tableAggregate')
    return childrenOf(node).some((child) => readsRelatedRows(table, child))
  const column = table.columns.find(node.kind === 'column' ? node.name : node.column)
  return Boolean(column?.isComputed) && readsRelatedRows(table, parseExpression(column!.expression))
}

/** Only one table's rows are at hand, so the answer would be that for rows with no parents and no children. */
function refuseRelated(table: TableCore, text: string): void {
  if (!isBlank(text) && readsRelatedRows(table, parseExpression(text)))
    throw unsupported(`way to read related rows, so it cannot work out ${describeValue(text)}`, table.name)
}

export function selectHere(
  table: TableCore,
  rows: readonly TransportRow[],
  { filter, sort }: Pick<TransportQuery, 'filter' | 'sort'>,
): readonly TransportRow[] {
  if (!filter && !sort) return rows
  refuseRelated(table, filter ?? '')
  const scratch = scratchTable(table, rows)
  const columns = storedColumns(scratch.core)
  return scratch
    .select(filter, sort)
    .map((row) => Object.fromEntries(columns.map((column) => [column.name, row.get(column)])))
}

/** The figures over the rows of every page that `readPage` gives. */
export async function aggregateHere(
  table: TableCore,
  aggregates: readonly Aggregate[],
  readPage: (after: unknown) => Promise<{ rows: readonly TransportRow[]; next?: unknown }>,
): Promise<TypedValue[]> {
  for (const { column } of aggregates) refuseRelated(table, quoteName(column))
  const parts: (readonly TransportRow[])[] = []
  let after: unknown
  do {
    const page = await readPage(after)
    parts.push(page.rows)
    after = page.next
  } while (after !== undefined)
  const scratch = scratchTable(table, parts.flat())
  return aggregates.map(({ aggregate, column }) => scratch.computeTyped(`${aggregate}(${quoteName(column)})`))
}
