import { DataRow, DataSet, DataTable, type Schema } from '../data/contract.js'
import { RowbindError } from '../values/contract.js'
import { DataRowView, DataView, DataViewManager } from '../views/contract.js'
import { BindingList } from './binding-list.js'
import type { BoundList } from './bound-list.js'
import { CurrencyManager } from './currency-manager.js'
import type { ItemColumns } from './item-columns.js'
import { arrayList, asyncList, bindingList, iterableList } from './item-lists.js'
import { hasMember, relatedList, type SettingsFor } from './related-lists.js'
import type { DataMember } from './source-types.js'

export interface ResolvedList extends BoundList {
  /** Passed on to details, so that a DataViewManager's settings reach the whole chain. */
  readonly settingsFor?: SettingsFor
}

/** Gives the binding source for the earlier part of a path. */
export type MasterFor = (dataSource: unknown, dataMember: string | undefined) => CurrencyManager

export function resolveList(
  source: unknown,
  member: DataMember | undefined,
  masterFor: MasterFor,
  columns?: ItemColumns,
): ResolvedList {
  checkMember(member)
  if (source === null || source === undefined) {
    return { view: new DataView(new DataTable('Items')), allows: { new: false } }
  }
  if (needsMember(source)) return fromDataSet(source, member, masterFor)
  if (!member) return fromList(source, columns)
  let master = source instanceof CurrencyManager ? source : masterFor(source, undefined)
  // A name with a dot in it is taken whole where there is such a relation.
  const split = typeof member === 'string' && !hasMember(master.table, member) ? splitPath(member) : undefined
  if (split) master = masterFor(source, split[0])
  return detailOf(master, split?.[1] ?? member)
}

function fromDataSet(
  source: DataSet | DataViewManager | Schema,
  member: DataMember | undefined,
  masterFor: MasterFor,
): ResolvedList {
  const manager = source instanceof DataViewManager ? source : undefined
  const dataSet = manager?.dataSet ?? (source instanceof DataSet ? source : new DataSet(source as Schema))
  if (typeof member !== 'string' || member === '') {
    const names = Object.keys(dataSet.tables).join(', ')
    throw new RowbindError(
      'Argument',
      `A BindingSource on ${dataSet.name} needs the name of one of its tables: ${names}.`,
    )
  }
  const split = dataSet.hasTable(member) ? undefined : splitPath(member)
  if (split) return detailOf(masterFor(source, split[0]), split[1])
  const settingsFor: SettingsFor = (table) => manager?.getViewSettings(table.name) ?? {}
  const table = dataSet.getTable(member)
  return { view: new DataView(table, settingsFor(table)), settingsFor }
}

function detailOf(master: CurrencyManager, member: DataMember): ResolvedList {
  const { settingsFor = () => ({}) } = master.bound as ResolvedList
  return { ...relatedList(master, member, settingsFor), settingsFor }
}

function fromList(source: unknown, columns?: ItemColumns): BoundList {
  if (source instanceof DataTable) return { view: new DataView(source) }
  if (source instanceof DataView) return { view: source, borrowed: true }
  // The same rows as another binding source, with a position of its own.
  if (source instanceof CurrencyManager)
    return { view: source.view, borrowed: true, mirror: source.bound.mirror, allows: source.bound.allows }
  if (source instanceof BindingList) return bindingList(source)
  if (Array.isArray(source)) return arrayList(source, columns)
  if (typeof source === 'object' && Symbol.iterator in source!)
    return iterableList(source as Iterable<unknown>, columns)
  if (typeof source === 'object' && Symbol.asyncIterator in source!)
    return asyncList(source as AsyncIterable<unknown>, columns)
  if (isLoneItem(source)) return arrayList([source], columns)
  throw new RowbindError(
    'Argument',
    'A data source must be a DataSet, a table, a view, a BindingSource, a schema, an array, an iterable or one object. Await a promise first, and bind to a row through its table.',
  )
}

function isLoneItem(source: unknown): boolean {
  if (typeof source !== 'object' || source === null || 'then' in source) return false
  return !(source instanceof DataRow || source instanceof DataRowView)
}

/** Whether a data source shows nothing until it has a member. */
export function needsMember(source: unknown): source is DataSet | DataViewManager | Schema {
  return source instanceof DataSet || source instanceof DataViewManager || isSchema(source)
}

function checkMember(member: DataMember | undefined): void {
  if (!member || typeof member === 'string') return
  if (typeof member === 'object' && ('parent' in member || ('through' in member && 'to' in member))) return
  throw new RowbindError(
    'Argument',
    'A data member must be a name, a path, { parent } or { through, to }. Options such as sort come third, after the member or undefined.',
  )
}

function splitPath(path: string): [earlier: string, last: string] | undefined {
  const dot = path.lastIndexOf('.')
  return dot > 0 ? [path.slice(0, dot), path.slice(dot + 1)] : undefined
}

function isSchema(source: unknown): source is Schema {
  return (
    typeof source === 'object' && Object.getPrototypeOf(source) === Object.prototype && 'tables' in source!
  )
}
