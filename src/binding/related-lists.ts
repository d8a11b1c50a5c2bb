import { shallow } from 'zustand/vanilla/shallow'
import { NONE, SLOT } from '../data/bulk.js'
import {
  type DataColumn,
  type DataRelation,
  type DataRow,
  type DataTable,
  relationOf,
} from '../data/contract.js'
import { suggest } from '../values/contract.js'
import {
  currentRecordOf,
  DataView,
  type DataViewOptions,
  linkToChildren,
  type RowLink,
} from '../views/contract.js'
import type { BoundList } from './bound-list.js'
import type { CurrencyManager } from './currency-manager.js'
import { ItemTable } from './item-table.js'
import type { DataMember, LinkMember } from './source-types.js'

/** The view settings for a table, where a DataViewManager has some. */
export type SettingsFor = (table: DataTable) => DataViewOptions

/** The list that one step from a master's current row leads to. */
export function relatedList(
  master: CurrencyManager,
  member: DataMember,
  settingsFor: SettingsFor,
): BoundList {
  const { core } = master.table
  const viewed = (table: DataTable, list: Omit<BoundList, 'view'>): BoundList => {
    const settings = { ...settingsFor(table), link: list.linkFor!(undefined) }
    return { ...list, master, view: new DataView(table, settings) }
  }
  const toParent = (relation: DataRelation): BoundList =>
    viewed(relation.parentTable, { ...parentList(relation), path: { up: relation } })

  if (typeof member !== 'string') {
    if ('parent' in member) return toParent(relationOf(core, 'child', member.parent))
    const [through, to] = linkRelations(master.table, member)
    return viewed(to.parentTable, { ...linkedList(through, to), path: { down: through, up: to } })
  }
  const relation = core.set.relations.find(member)
  if (relation?.parentKey.table === core) {
    return viewed(relation.childTable, {
      linkFor: (row) => linkToChildren(relation, currentRecordOf(row)),
      path: { down: relation },
    })
  }
  if (relation?.childKey.table === core) return toParent(relation)
  const column = core.columns.find(member)
  if (column?.type === 'object') return nestedList(master, column)
  const names = [...core.childRelations, ...core.parentRelations].map(({ name }) => name)
  throw core.error('Argument', `${core.name} has no relation '${member}' to follow.${suggest(member, names)}`)
}

export function hasMember({ core }: DataTable, name: string): boolean {
  return Boolean(core.set.relations.find(name) ?? core.columns.find(name))
}

/** It follows the proposed key, so that picking a customer shows that customer at once. */
function parentList({ parentKey, childKey }: DataRelation): Omit<BoundList, 'view'> {
  return {
    allows: { new: false, remove: false },
    linkFor(row) {
      const record = !row || row[SLOT] === NONE ? NONE : childKey.table.rows.latestOf(row[SLOT])
      const key = record === NONE ? null : childKey.of(record)
      return { key: parentKey, values: new Set(key === null ? [] : [key]) }
    },
  }
}

function linkRelations({ core }: DataTable, member: LinkMember): [DataRelation, DataRelation] {
  const through = relationOf(core, 'parent', member.through)
  return [through, relationOf(through.childKey.table, 'child', member.to)]
}

function linkedList(through: DataRelation, to: DataRelation): Omit<BoundList, 'view'> {
  const links = through.childKey
  const linksOf = (row: DataRow | undefined): number[] =>
    [...linkToChildren(through, currentRecordOf(row)).values].flatMap((key) => links.current.all(key))
  const between = (masterRow: DataRow, row: DataRow): DataRow[] =>
    linksOf(masterRow)
      .filter((link) => to.childKey.of(link) === to.parentKey.of(currentRecordOf(row)))
      .map((link) => links.table.objects.rowAt(links.table.rows.owner[link]!))

  // It is asked after every operation on the data set, and most of those touch neither the master nor a link.
  let last: { inputs: unknown[]; link: RowLink } | undefined

  return {
    linkFor(row) {
      const record = currentRecordOf(row)
      const inputs = [
        record === NONE ? null : through.parentKey.of(record),
        links.table.revision,
        links.table.collation,
      ]
      if (last && shallow(inputs, last.inputs)) return last.link
      const keys = linksOf(row).map(to.childKey.of)
      last = { inputs, link: { key: to.parentKey, values: new Set(keys.filter((key) => key !== null)) } }
      return last.link
    },
    include(masterRow, row) {
      if (between(masterRow, row).length > 0) return
      // Unticking and ticking again must come to nothing, and not to a delete and an insert.
      const wanted = to.parentKey.of(currentRecordOf(row))
      const { rows, objects } = links.table
      const removed = links.superseded
        .all(through.parentKey.of(currentRecordOf(masterRow)))
        .find((link) => rows.current[rows.owner[link]!] === NONE && to.childKey.of(link) === wanted)
      if (removed !== undefined) return objects.rowAt(rows.owner[removed]!).rejectChanges()
      const link = through.childTable.newRow()
      link.setParentRow(through.name, masterRow)
      link.setParentRow(to.name, row)
      through.childTable.add(link)
    },
    exclude: (masterRow, row) => between(masterRow, row).forEach((link) => link.delete()),
  }
}

/** The array that a property of the master's item holds. */
function nestedList(master: CurrencyManager, column: DataColumn): BoundList {
  const arrayOf = (row: DataRow | undefined): unknown[] | undefined => {
    const value = row?.hasVersion('default') ? row.get(column) : undefined
    return Array.isArray(value) ? value : undefined
  }
  const mirror = new ItemTable([])
  // Columns come from every master, so that they do not depend on which one is current.
  mirror.addColumnsFor(Array.from(master.table.rows).flatMap((row) => arrayOf(row) ?? []))
  const allows = { new: false, remove: false }
  const none = mirror.array
  return {
    view: new DataView(mirror.table),
    master,
    mirror,
    allows,
    follow(row) {
      const array = arrayOf(row) ?? none
      allows.new = allows.remove = array !== none && Object.isExtensible(array)
      if (array === mirror.array) return
      mirror.array = array
      mirror.reload()
    },
  }
}
