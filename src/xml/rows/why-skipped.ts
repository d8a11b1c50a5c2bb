import { decodeName } from '../syntax/names.js'
import type { XmlElement } from '../syntax/parse.js'
import type { TableMap } from './table-map.js'

const describe = (namespace: string): string => (namespace ? `the namespace '${namespace}'` : 'no namespace')

/** Says why an element matches no table, nor a column of the row around it. */
export function whySkipped(
  element: XmlElement,
  around: TableMap | undefined,
  tables: ReadonlyMap<string, TableMap>,
): string {
  const name = decodeName(element.name)
  const skipped = `<${element.name}> was skipped`
  if (tables.size === 0) return `${skipped}: the data set has no tables. Read its schema first.`
  const column = around?.columns[around.table.columns.find(name)?.ordinal ?? -1]
  const [any] = tables.values()
  const near = column ?? tables.get(any!.table.set.tables.find(name)?.name ?? '')
  if (!near)
    return `${skipped}: ${around ? `${around.table.name} has no such column` : 'there is no such table'}.`
  if (decodeName(near.tag) !== name) return `${skipped}: the schema spells it <${near.tag}>, and case counts.`
  if (column && column.mapping !== 'element') return `${skipped}: its column's mapping is ${column.mapping}.`
  return `${skipped}: it is in ${describe(element.namespace)}, and the schema has it in ${describe(near.namespace)}.`
}
