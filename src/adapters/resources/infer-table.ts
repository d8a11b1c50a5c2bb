import type { ColumnSchema, TableSchema } from '../../data/contract.js'
import { isCanonicalDate } from '../../values/contract.js'
import { own } from '../options.js'
import type { TransportRow } from '../transport.js'
import { readResource } from './read-resource.js'
import type { ResourceItem } from './resource-options.js'
import { Resource } from './resource.js'

/** How many items are looked at in an API that pages. */
const SAMPLE = 200

/** Keeps the items as the API sends them. */
class Sampler extends Resource {
  readonly items: ResourceItem[] = []

  override toRow(item: ResourceItem): TransportRow {
    this.items.push(item)
    return {}
  }
}

/** A type is chosen only if the items go back to the API as they came. */
function columnOf(values: readonly unknown[], mayBeWhole: boolean): ColumnSchema {
  const all = (test: (value: unknown) => boolean): boolean => values.length > 0 && values.every(test)
  if (all((value) => typeof value === 'boolean')) return { type: 'boolean' }
  if (all((value) => typeof value === 'number'))
    return { type: mayBeWhole && all((value) => value === ((value as number) | 0)) ? 'int32' : 'double' }
  if (all((value) => typeof value === 'string' && isCanonicalDate(value))) return { type: 'date' }
  return { type: values.every((value) => typeof value === 'string') ? 'string' : 'object' }
}

/** Works out a resource's columns from its items. Its key is `id`, or the table's name with `id`. */
export async function inferTable({ table, options, names, http, signal }: Resource): Promise<TableSchema> {
  const sampler = new Sampler(table, options, names, http, signal)
  const limit = options.serverDoes?.includes('paging') ? SAMPLE : undefined
  const { next } = await readResource(sampler, { table: table.name, limit })
  const { items } = sampler
  const valuesOf = (name: string): unknown[] =>
    items.map((item) => own(item, name) ?? null).filter((value) => value !== null)
  const found = [...new Set(items.flatMap((item) => Object.keys(item)))]
  if (found.length === 0)
    throw table.error(
      'Argument',
      `${table.name} has no items to infer its columns from. Add the table to the data set first.`,
    )
  // A later page may have a fraction where this one has none.
  const columns = new Map(
    found.map((name) => [name, columnOf(valuesOf(name), next === undefined || /id$/i.test(name))]),
  )
  const isKey = (name: string): boolean => {
    const stem = /^(.*?)[ _]?id$/i.exec(name)?.[1]?.toLowerCase().replace(/y$/, '')
    const isNamed = stem !== undefined && table.name.toLowerCase().startsWith(stem)
    return isNamed && columns.get(name)!.type !== 'object' && new Set(valuesOf(name)).size === items.length
  }
  const [key] = found.filter(isKey).sort((a, b) => a.length - b.length)
  if (key === undefined) return { columns: Object.fromEntries(columns) }
  const { type } = columns.get(key)!
  const role =
    type === 'string' ? { generated: true, exact: true } : type === 'int32' ? { generated: true } : {}
  columns.set(key, { type, ...role } as ColumnSchema)
  return { columns: Object.fromEntries(columns), primaryKey: [key] }
}
