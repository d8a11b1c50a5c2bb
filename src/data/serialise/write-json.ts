import { type ColumnType, RowbindError, valueToJson } from '../../values/contract.js'
import { ERRORS } from '../core/row-objects.js'
import type { SetCore } from '../core/set-core.js'
import type { TableCore } from '../core/table-core.js'
import type { DataColumn } from '../data-column.js'
import { setLayoutOf } from '../operations/set-layout.js'
import { choicesToJson } from '../rules/choices.js'
import { NONE } from '../storage/row-store.js'
import { type ColumnJson, type DataSetJson, JSON_FORMAT, JSON_VERSION, type RowJson } from './json-format.js'
import { relationsLoadedFor, writeServed } from './served-json.js'

export function writeJson(set: SetCore): DataSetJson {
  const { tables, foreignKeys, relations, ...settings } = setLayoutOf(set)
  return {
    format: JSON_FORMAT,
    version: JSON_VERSION,
    ...tidy(set.name, settings),
    enforceConstraints: set.enforceConstraints,
    foreignKeys: foreignKeys.map(([name, definition]) => ({ name, ...definition })),
    relations: relations.map(([name, definition]) => ({ name, ...tidy(name, definition) })),
    tables: tables.map(([name, layout], i) => {
      const table = set.tables.items[i]!
      const partial = table.foreignKeys.filter((key) => key.unloadedParents.size > 0).map((key) => key.name)
      return {
        name,
        ...tidy(name, {
          ...layout,
          columns: undefined,
          unloadedParents: partial.length > 0 ? partial : undefined,
          served: writeServed(table),
        }),
        columns: table.columns.items.map(writeColumn),
        rows: writeRows(table),
      }
    }),
  }
}

/** Leaves out what is unset or empty, and validation rules, which are code. */
function tidy<T extends { extendedProperties?: object }>(owner: string, definition: T): T {
  const kept = Object.entries(definition).filter(([option, value]) =>
    option === 'extendedProperties'
      ? Object.keys(value ?? {}).length > 0
      : option !== 'validate' && value !== undefined,
  )
  const { extendedProperties, ...options } = Object.fromEntries(kept)
  const copy: Record<string, unknown> = structuredClone(options)
  if (extendedProperties)
    copy.extendedProperties = written(
      'object',
      extendedProperties,
      (why) => new RowbindError('Argument', `An extended property of ${owner}: ${why}`),
    )
  return copy as T
}

function written(type: ColumnType, value: unknown, refusal: (why: string) => RowbindError): unknown {
  try {
    return valueToJson(type, value)
  } catch (error) {
    throw error instanceof RowbindError ? refusal(error.message) : error
  }
}

function writeColumn({
  core,
  name,
  type,
  definition,
  defaultValue,
  numbers,
  choices,
  extendedProperties,
}: DataColumn): ColumnJson {
  return tidy(`${core.name}.${name}`, {
    name,
    ...definition,
    defaultValue: defaultValue === null ? undefined : valueToJson(type, defaultValue),
    choices: choices && choicesToJson(type, choices),
    next: numbers && String(numbers.next),
    extendedProperties,
  })
}

function writeRows(table: TableCore): RowJson[] {
  const { rows } = table
  const stored = table.columns.items.filter((column) => !column.isComputed)
  const values = (record: number): unknown[] =>
    stored.map((column) =>
      written(column.type, column.store.get(record), (why) =>
        table.error('Argument', `${table.name}.${column.name}: ${why}`, rows.owner[record], column),
      ),
    )
  return Array.from(rows.order.toArray(), (slot) => {
    const row: RowJson = { state: table.stateOf(slot) as RowJson['state'] }
    if (row.state === 'modified' || row.state === 'deleted') row.original = values(rows.original[slot]!)
    if (row.state !== 'deleted') row.current = values(rows.current[slot]!)
    if (rows.proposedOf(slot) !== NONE) row.proposed = values(rows.proposedOf(slot))
    const temporary =
      row.state === 'added'
        ? stored.filter(({ temporaryKeys, store }) =>
            temporaryKeys?.isTemporary(store.get(rows.current[slot]!)),
          )
        : []
    if (temporary.length > 0) row.temporary = temporary.map(({ name }) => name)
    const object = table.objects.existing(slot)
    const unloaded = object && table.unloaded.get(object)
    if (unloaded) row.unloaded = Array.from(unloaded, ({ name }) => name)
    const loaded = object ? relationsLoadedFor(object, table) : []
    if (loaded.length > 0) row.childrenLoaded = loaded
    const errors = object?.[ERRORS]
    if (errors?.row) row.rowError = errors.row
    if (errors?.columns.size)
      row.columnErrors = Array.from(errors.columns, ([{ name }, text]) => [name, text])
    return row
  })
}
