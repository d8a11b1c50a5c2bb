// A service's metadata as a schema.
import {
  type ColumnSchema,
  type CommandSchema,
  DataSet,
  type ParameterSchema,
  type QuerySchema,
  type Rule,
  setPrimaryKey,
} from '../../data/contract.js'
import { isNumericType, RowbindError, suggest } from '../../values/contract.js'
import { attributeOf } from '../../xml/contract.js'
import { childrenNamed, required } from './csdl.js'
import type { EntitySet, Link, Model } from './model.js'
import { type Operation, operationsOf } from './operations.js'
import type { Property } from './properties.js'

type Warn = (message: string) => void

const DELETE_RULES = new Map<string | undefined, Rule>([
  ['Cascade', 'cascade'],
  ['SetNull', 'setNull'],
  ['SetDefault', 'setDefault'],
])

/** A decimal that states no scale has none by the standard, but many services mean any, so none is rounded. */
function facetsOf({ type, maxLength, precision, scale }: Property): ParameterSchema {
  if (type === 'decimal') return { type, precision: precision || undefined, scale }
  return { type, maxLength: (type === 'string' && maxLength) || undefined }
}

function columnOf(property: Property, isKey: boolean, isInLink: boolean): ColumnSchema {
  const { type, choices, isComputed, hasComputedDefault, label } = property
  const isMade = isComputed || hasComputedDefault
  // A part of the key that refers to a parent takes its value from there.
  const counts = isMade && isKey && !isInLink && type.startsWith('int')
  const valueOf = (text: string): string | number =>
    isNumericType(type) && type !== 'decimal' && type !== 'int64' ? Number(text) : text
  const listed = choices?.every(({ value, text }) => value === text)
    ? choices.map(({ value }) => valueOf(value))
    : choices?.map(({ value, text }) => ({ value: valueOf(value), text }))
  return {
    ...facetsOf(property),
    allowNull: property.isNullable && !isKey,
    autoIncrement: counts ? { seed: -1, step: -1 } : undefined,
    generated: (isMade && !counts && !isInLink) || undefined,
    readOnly: ((isComputed || property.isImmutable) && !isKey && !isInLink) || undefined,
    defaultValue: isMade || type === 'object' ? undefined : property.defaultValue,
    choices: listed?.length ? listed : undefined,
    exact: (type === 'string' && (isKey || isInLink)) || undefined,
    caption: label,
  } as ColumnSchema
}

/** Runs one step of the mapping, and names it if the data set refuses it. */
function attempt(what: string, warn: Warn, step: () => unknown): boolean {
  try {
    step()
    return true
  } catch (error) {
    if (!(error instanceof RowbindError)) throw error
    warn(`${what} is left out: ${error.message}`)
    return false
  }
}

function addColumns(dataSet: DataSet, set: EntitySet, warn: Warn): void {
  const linked = new Set(set.navigations.flatMap(({ constraints }) => constraints.map(([own]) => own)))
  const table = dataSet.getTable(set.name)
  for (const property of set.properties.values()) {
    const { name, edm, type } = property
    const place = `${set.name}.${name}`
    if (edm === 'Edm.Stream') {
      warn(`${place} is left out: it is a stream, which does not travel with its entity.`)
      continue
    }
    if (type === 'object')
      warn(
        `${place} is a ${edm}, so it is an object column: it is saved whole, and cannot be filtered or sorted.`,
      )
    const column = columnOf(property, set.key.includes(name), linked.has(name))
    const add = (definition: ColumnSchema) => () => table.addColumn(name, definition)
    const plain = { ...column, defaultValue: undefined, choices: undefined, scale: undefined }
    if (!attempt(`A facet of ${place}`, warn, add(column))) attempt(place, warn, add(plain))
  }
  if (set.key.length > 0 && set.key.every((name) => table.hasColumn(name))) setPrimaryKey(table.core, set.key)
  else warn(`${set.name} has no key of its own properties, so its rows cannot be changed or deleted.`)
}

function addRelation(dataSet: DataSet, { parent, child, toParent, toChildren }: Link, warn: Warn): void {
  const name = toChildren ? `${parent.name}_${toChildren.name}` : `${child.name}_${toParent.name}`
  // A relation's columns are in the order of its parent's key.
  const pairs = toParent.constraints.toSorted(([, a], [, b]) => parent.key.indexOf(a) - parent.key.indexOf(b))
  attempt(`The relation ${name}`, warn, () =>
    dataSet.addRelation(name, {
      parent: { table: parent.name, columns: pairs.map(([, referenced]) => referenced) },
      child: { table: child.name, columns: pairs.map(([own]) => own) },
      onDelete: DELETE_RULES.get(toChildren?.onDelete) ?? 'none',
    }),
  )
}

function warnOfRest(model: Model, sets: readonly EntitySet[], links: readonly Link[], warn: Warn): void {
  const { csdl } = model
  const used = new Set(links.flatMap(({ toParent, toChildren }) => [toParent, toChildren]))
  const names = new Set<string | undefined>(sets.map(({ name }) => name))
  for (const set of sets) {
    for (const navigation of set.navigations.filter((each) => !used.has(each))) {
      const { name, target, isContained } = navigation
      const why = isContained
        ? 'its entities are contained, and have no entity set'
        : target === undefined
          ? 'it is bound to no entity set'
          : names.has(target) && 'neither end has a referential constraint'
      if (why) warn(`${set.name}.${name} is no relation: ${why}.`)
    }
  }
  for (const singleton of childrenNamed(csdl.container, 'Singleton'))
    warn(`${required(singleton, 'Name')} is left out: it is a singleton, and a table needs an entity set.`)
  const types = new Set(sets.flatMap((set) => set.types))
  for (const [name, type] of csdl.all('EntityType')) {
    const base = attributeOf(type, 'BaseType') && csdl.typeOf(type, 'BaseType').name
    const set = base && !types.has(name) && sets.find((each) => each.types[0] === base)
    if (set) warn(`The properties of ${name} are left out: only some rows of ${set.name} have that type.`)
  }
}

function routinesOf(operations: readonly Operation[], tables: ReadonlySet<string>, warn: Warn) {
  const queries = new Map<string, QuerySchema>()
  const commands = new Map<string, CommandSchema>()
  const parameterOf = (property: Property & { isOptional?: boolean }): ParameterSchema => ({
    ...facetsOf(property),
    allowNull: property.isNullable || property.isOptional || undefined,
  })
  for (const { name, key, parameters: own, rowsOf, returns } of operations) {
    const all = [...key, ...own]
    const parameters = Object.fromEntries(all.map((each) => [each.name, parameterOf(each)]))
    if (queries.has(name) || commands.has(name))
      warn(`An overload of ${name} is left out: only the first is kept.`)
    else if (Object.keys(parameters).length < all.length)
      warn(`${name} is left out: one of its parameters has the name of a key.`)
    else if (rowsOf !== undefined && tables.has(rowsOf)) queries.set(name, { table: rowsOf, parameters })
    else if (tables.has(name)) warn(`The operation ${name} is left out: an entity set has its name.`)
    else commands.set(name, { parameters, returns: returns && parameterOf(returns) })
  }
  return {
    queries: queries.size > 0 ? Object.fromEntries(queries) : undefined,
    commands: commands.size > 0 ? Object.fromEntries(commands) : undefined,
  }
}

/** An empty data set with a table for each of these entity sets. It tells `warn` of whatever it cannot map. */
export function describeModel(model: Model, names: readonly string[], warn: Warn): DataSet {
  const tables = new Set(names)
  const sets = [...tables].map((name) => {
    const set = model.set(name)
    if (set) return set
    throw new RowbindError(
      'Argument',
      `The service has no entity set '${name}'.${suggest(name, model.setNames)}`,
    )
  })
  const dataSet = new DataSet({
    name: model.csdl.containerName.split('.').at(-2),
    tables: Object.fromEntries(sets.map(({ name, label }) => [name, { columns: {}, caption: label }])),
    ...routinesOf(operationsOf(model, sets), tables, warn),
  }) as DataSet
  for (const set of sets) addColumns(dataSet, set, warn)
  const links = sets.flatMap((set) => model.linksOf(set)).filter(({ parent }) => tables.has(parent.name))
  for (const link of links) addRelation(dataSet, link, warn)
  warnOfRest(model, sets, links, warn)
  return dataSet
}
