import { RowbindError, valueFromJson } from '../../values/contract.js'
import { withConstraintsDeferred } from '../core/enforcement.js'
import { setColumnError, setRowError } from '../core/row-errors.js'
import type { SetCore } from '../core/set-core.js'
import type { TableCore } from '../core/table-core.js'
import { recordFrom } from '../operations/add-rows.js'
import { layOutSet, type SetLayout } from '../operations/set-layout.js'
import { CHANGE_STATES, checkedChoices } from '../row-state.js'
import type { ColumnSchema } from '../schema.js'
import { NONE } from '../storage/row-store.js'
import { type DataSetJson, JSON_FORMAT, JSON_VERSION, type RowJson, type TableJson } from './json-format.js'
import { noteRelationsLoaded, readServed } from './served-json.js'

/** Reads into an empty data set. With `hasSchema` it has its tables already, and columns are matched by name. */
export function readJson(set: SetCore, input: DataSetJson | string, hasSchema: boolean): void {
  const json = checkedFormat(
    typeof input === 'string' ? at('the text', () => JSON.parse(input.trim())) : input,
  )
  if (!hasSchema) at('the schema', () => layOutSet(set, layoutIn(json)))
  set.enforceConstraints = json.enforceConstraints !== false
  withConstraintsDeferred(set, () => {
    set.computed.deferred(() => {
      for (const table of json.tables) readTable(set.tables.require(table?.name), table)
    })
    for (const { name, unloadedParents = [] } of json.tables) {
      const { foreignKeys, rows } = set.tables.require(name)
      for (const foreignKey of foreignKeys.filter((key) => unloadedParents.includes(key.name))) {
        for (const slot of rows.order.toArray()) {
          for (const record of [rows.original[slot]!, rows.current[slot]!])
            if (record !== NONE) foreignKey.trustParentOf(record)
        }
      }
    }
  })
}

function checkedFormat(json: DataSetJson): DataSetJson {
  if (json?.format !== JSON_FORMAT || !Array.isArray(json.tables)) {
    throw new RowbindError(
      'Format',
      `This is not a serialised data set: it lacks "format": "${JSON_FORMAT}" or "tables".`,
    )
  }
  if (json.version === JSON_VERSION) return json
  const message = `This data set is in version ${json.version} of the format, and this rowbind reads version ${JSON_VERSION}. Upgrade rowbind.`
  throw new RowbindError('Format', message)
}

function layoutIn(json: DataSetJson): SetLayout {
  const named = <T extends { name: string }>({ name, ...definition }: T): [string, Omit<T, 'name'>] => [
    name,
    withNotes(definition),
  ]
  return {
    ...withNotes(without(json, 'format', 'version', 'enforceConstraints')),
    foreignKeys: json.foreignKeys.map(named),
    relations: json.relations.map(named),
    tables: json.tables.map((table) =>
      named({
        ...without(table, 'rows', 'unloadedParents', 'served'),
        columns: table.columns.map((column) => {
          const [name, definition] = named(without(column, 'next'))
          if ('defaultValue' in definition)
            definition.defaultValue = valueFromJson(column.type, column.defaultValue)
          return [name, definition as ColumnSchema] as const
        }),
      }),
    ),
  }
}

function withNotes<T extends object>(definition: T): T {
  if (!('extendedProperties' in definition)) return definition
  return { ...definition, extendedProperties: valueFromJson('object', definition.extendedProperties) }
}

function readTable(table: TableCore, json: TableJson): void {
  const stored = at(table.name, () => {
    if (!Array.isArray(json.rows)) throw new Error('It has no list of rows.')
    return json.columns
      .filter(({ expression }) => !expression?.trim())
      .map(({ name, type, next }) => ({ type, next, column: table.columns.require(name) }))
  })
  const read = (slot: number, row: RowJson, version: 'original' | 'current' | 'proposed'): number => {
    const given = row[version]
    if (!Array.isArray(given) || given.length !== stored.length) {
      throw new Error(`Its "${version}" must list ${stored.length} values.`)
    }
    const values: unknown[] = []
    stored.forEach(({ type, column }, i) => (values[column.ordinal] = valueFromJson(type, given[i])))
    return recordFrom(table, slot, values)
  }

  table.rows.reserve(json.rows.length)
  json.rows.forEach((row, index) =>
    at(`${table.name}, row ${index}`, () => {
      checkedChoices(row.state, ['unchanged', ...CHANGE_STATES], 'row state')
      const slot = table.rows.allocateSlot()
      const current = row.state === 'deleted' ? NONE : read(slot, row, 'current')
      const original =
        row.state === 'added' ? NONE : row.state === 'unchanged' ? current : read(slot, row, 'original')
      table.setRecords(slot, original, current)
      if (row.proposed && current !== NONE) table.setProposed(slot, read(slot, row, 'proposed'))
      for (const { temporaryKeys, store } of row.temporary?.map((name) => table.column(name)) ?? [])
        temporaryKeys?.adopt(store.get(current))
      if (row.unloaded)
        table.unloaded.set(table.objects.rowAt(slot), new Set(row.unloaded.map((name) => table.column(name))))
      if (row.childrenLoaded) noteRelationsLoaded(table.objects.rowAt(slot), table, row.childrenLoaded)
      if (row.rowError) setRowError(table.objects.rowAt(slot), String(row.rowError))
      for (const [name, text] of row.columnErrors ?? []) {
        setColumnError(table.objects.rowAt(slot), table.column(name), String(text))
      }
    }),
  )
  if (json.served) at(table.name, () => readServed(table, json.served!))
  for (const { next, column } of stored) {
    if (next !== undefined) at(`${table.name}.${column.name}`, () => column.numbers?.resume(BigInt(next)))
  }
}

function without<T extends object, Key extends keyof T>(object: T, ...keys: Key[]): Omit<T, Key> {
  return Object.fromEntries(Object.entries(object).filter(([key]) => !keys.includes(key as Key))) as Omit<
    T,
    Key
  >
}

/** Names the place in whatever goes wrong, since JSON from outside may have any shape. */
function at<T>(place: string, read: () => T): T {
  try {
    return read()
  } catch (cause) {
    const reason =
      cause instanceof TypeError
        ? 'A part of it is missing or has the wrong shape.'
        : (cause as Error).message
    const { table, column } = cause as Partial<RowbindError>
    throw new RowbindError('Format', `The data set cannot be read, at ${place}. ${reason}`, {
      cause,
      table,
      column,
    })
  }
}
