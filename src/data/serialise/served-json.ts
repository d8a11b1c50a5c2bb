// Writes down what a data set knows of its server, so that one rebuilt from JSON acts as if it had filled the rows itself.
import { valueFromJson, valueToJson } from '../../values/contract.js'
import type { Tally } from '../computed/tally.js'
import type { DataRow } from '../core/faces.js'
import type { TableCore } from '../core/table-core.js'
import { checkedChoices } from '../row-state.js'
import type { ServedJson } from './json-format.js'

function writeComputed(table: TableCore): NonNullable<ServedJson['computed']> {
  const known = [...table.coverage.handedValues, ...(table.set.serverValues?.answersIn(table) ?? [])]
  const slots = known.length > 0 ? Array.from(table.rows.order.toArray()) : []
  const indexes = new Map(slots.map((slot, index) => [table.objects.existing(slot), index]))
  return known.map(([text, answers]) => [
    text,
    answers
      .filter(([row]) => indexes.has(row))
      .map(([row, tally]) => [indexes.get(row)!, valueToJson('object', { ...tally })]),
  ])
}

export function writeServed(table: TableCore): ServedJson | undefined {
  const { extent, fills, position } = table.coverage
  if (extent === 'local') return undefined
  const queries = Array.from(fills, ([text, query]) => [text, valueToJson('object', query)])
  const computed = writeComputed(table)
  return {
    extent,
    ...(queries.length > 0 && { fills: queries }),
    ...(computed.length > 0 && { computed }),
    ...(position !== undefined && { position }),
  }
}

/** The table has its rows already. */
export function readServed(
  table: TableCore,
  { extent, fills = [], computed = [], position }: ServedJson,
): void {
  const { coverage, objects, rows } = table
  checkedChoices(extent, ['some', 'all'], 'extent')
  coverage.extent = extent
  for (const [text, query] of fills as [string, unknown][])
    coverage.fills.set(text, valueFromJson('object', query) as object)
  const slots = computed.length > 0 ? rows.order.toArray() : []
  coverage.handedValues = computed.map(([text, values]) => [
    text,
    values
      .filter(([index]) => index in slots)
      .map(([index, json]) => [objects.rowAt(slots[index]!), valueFromJson('object', json) as Tally]),
  ])
  coverage.position = Number.isSafeInteger(position) ? position : undefined
  coverage.isHandedOver = true
}

export function relationsLoadedFor(row: DataRow, { childRelations }: TableCore): string[] {
  return childRelations
    .filter((relation) => relation.childKey.table.coverage.hasChildrenOf(row, relation))
    .map(({ name }) => name)
}

export function noteRelationsLoaded(row: DataRow, { set }: TableCore, names: readonly string[]): void {
  for (const relation of names.map((name) => set.relations.require(name)))
    relation.childKey.table.coverage.addChildrenOf(row, relation)
}
