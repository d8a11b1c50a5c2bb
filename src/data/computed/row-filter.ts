import { compileFilter } from '../../expression/contract.js'
import type { TableCore } from '../core/table-core.js'
import type { Shape, Values } from '../shape.js'
import { RecordScope } from './record-scope.js'

/** Expression text, or a function of a row's values. The function must not keep the object that it is given. */
export type RowFilter<T extends Shape = Shape> =
  string | { test(values: Readonly<Values<T>>): boolean }['test']

/** A filter that a control has built: a test of a record, and the nearest expression, for a server. */
export class RecordFilter {
  constructor(
    readonly test: (record: number) => boolean,
    readonly expression: string,
  ) {}
}

export interface CompiledFilter {
  /** Undefined when every record passes. */
  readonly test: ((record: number) => boolean) | undefined
  readonly scope: RecordScope
}

export function compileRowFilter(table: TableCore, filter: RowFilter | null | undefined): CompiledFilter {
  const scope = new RecordScope(table)
  if (typeof filter === 'function') return { scope, test: testWithCursor(table, filter) }
  if (typeof (filter ?? '') !== 'string') {
    throw table.error('Argument', `A filter on ${table.name} must be expression text or a function.`)
  }
  return { scope, test: filter?.trim() ? compileFilter(filter, scope) : undefined }
}

/** One object stands for each row in turn, so that filtering a million rows makes none. */
function testWithCursor(
  table: TableCore,
  predicate: Exclude<RowFilter, string>,
): (record: number) => boolean {
  let at = 0
  let defined = 0
  const cursor = {}
  return (record) => {
    while (defined < table.columns.items.length) {
      const { name, store } = table.columns.items[defined++]!
      Object.defineProperty(cursor, name, { enumerable: true, get: () => store.get(at) })
    }
    at = record
    return Boolean(predicate(cursor))
  }
}
