import { RowbindError } from '../../values/contract.js'
import { withConstraintsDeferred } from '../core/enforcement.js'
import type { SetCore } from '../core/set-core.js'
import type { TableCore } from '../core/table-core.js'
import type { DataColumn } from '../data-column.js'
import { checkedChoices } from '../row-state.js'
import type { ExtendedProperties } from '../schema.js'
import { NONE } from '../storage/row-store.js'
import { checkOptions } from './check-definitions.js'
import { addColumn } from './define-columns.js'
import { addForeignKey, addRelation, addUnique, setPrimaryKey } from './define-constraints.js'
import { layoutOf } from './define-tables.js'
import { mergeTables } from './merge.js'
import { foreignKeyDefinition, relationDefinition } from './set-layout.js'

/** How to merge. */
export interface MergeOptions {
  /** Keeps each matching row's current values, and takes only the incoming original ones. */
  readonly preserveChanges?: boolean
  /** What to do with tables, columns, constraints and relations that only the source has. Defaults to `add`. */
  readonly missingSchema?: 'add' | 'ignore' | 'error'
}

/** Merges tables into those of the same name in `set`, or into `target`. */
export function merge(
  set: SetCore,
  source: SetCore | TableCore | undefined,
  options: MergeOptions,
  target?: TableCore,
): void {
  if (!source || (target && 'tables' in source)) {
    const message = `merge takes ${target ? 'a table' : 'a data set or a table'}. Use load for plain rows, and note that getChanges gives undefined when there are none.`
    throw new RowbindError('Argument', message, { table: target?.name })
  }
  checkOptions(options, ['preserveChanges', 'missingSchema'], 'merge')
  const { preserveChanges = false, missingSchema = 'add' } = options
  checkedChoices(missingSchema, ['add', 'ignore', 'error'], 'way to treat missing schema')
  if (source === set || source === target) return
  const lacks: Lacks = (table, what) => {
    if (missingSchema === 'error')
      throw table.error('Data', `The merge brings ${what}, which its target lacks.`)
    return missingSchema === 'add'
  }

  const mergeAll = (): void => {
    const pairs: [TableCore, TableCore][] = []
    const added: DataColumn[] = []
    for (const from of 'tables' in source ? source.tables.items : [source]) {
      let to = target ?? set.tables.find(from.name)
      if (to) added.push(...matchColumns(to, from, lacks))
      else if (lacks(from, `the table ${from.name}`))
        added.push(...(to = set.face!.createTable(from.name, layoutOf(from))).columns.items)
      if (to && to !== from) pairs.push([to, from])
    }
    for (const relation of 'tables' in source ? source.relations.items : []) {
      if (
        set.relations.find(relation.name) ||
        !lacks(relation.childKey.table, `the relation ${relation.name}`)
      )
        continue
      addRelation(set, relation.name, relationDefinition(relation))
    }
    if ('tables' in source) for (const [to, from] of pairs) matchConstraints(to, from, lacks)
    if (missingSchema !== 'ignore') {
      const notes = pairs.flatMap(notesOf)
      if ('tables' in source)
        notes.push([set.settings.extendedProperties!, source.settings.extendedProperties!])
      for (const [ours, theirs] of notes) mergeNotes(set, ours, theirs, preserveChanges)
    }
    if (added.some((column) => column.isComputed)) set.computed.rebuild(added)
    mergeTables(pairs, preserveChanges)
  }
  // As in ADO.NET, a merge into one table is not checked against foreign keys, since the next may bring the parents.
  withConstraintsDeferred(set, mergeAll, target)
}

type Lacks = (table: TableCore, what: string) => boolean
type NotePair = [ours: ExtendedProperties, theirs: ExtendedProperties]

/** Gives the first table the second's unique constraints and foreign keys, where it has none on their columns. */
function matchConstraints(to: TableCore, from: TableCore, lacks: Lacks): void {
  const same = (ours: readonly DataColumn[], theirs: readonly DataColumn[]): boolean =>
    ours.length === theirs.length &&
    theirs.every(({ core, name }, i) => to.set.tables.find(core.name)?.columns.find(name) === ours[i])
  const lacksConstraint = (name: string): boolean => lacks(to, `the constraint ${name} of ${from.name}`)
  // With no name, a constraint is given the next free one.
  const freeName = (name: string): string => (to.constraints.some((other) => other.name === name) ? '' : name)

  for (const { name, columns, distinctNulls } of from.uniques) {
    if (to.uniques.some((ours) => same(ours.columns, columns)) || !lacksConstraint(name)) continue
    addUnique(
      to,
      columns.map((column) => column.name),
      { name: freeName(name), distinctNulls },
    )
  }
  for (const theirs of from.foreignKeys) {
    const isThere = to.foreignKeys.some(
      (ours) =>
        same(ours.childColumns, theirs.childColumns) && same(ours.parentColumns, theirs.parentColumns),
    )
    if (!isThere && lacksConstraint(theirs.name))
      addForeignKey(to.set, freeName(theirs.name), foreignKeyDefinition(theirs))
  }
}

function notesOf([to, from]: [TableCore, TableCore]): NotePair[] {
  return [
    [to.face.extendedProperties, from.face.extendedProperties],
    ...from.columns.items.map((column): NotePair => [
      to.column(column.name).extendedProperties,
      column.extendedProperties,
    ]),
  ]
}

function mergeNotes(
  set: SetCore,
  ours: ExtendedProperties,
  theirs: ExtendedProperties,
  preserve: boolean,
): void {
  for (const [name, value] of Object.entries(theirs)) {
    const before = Object.getOwnPropertyDescriptor(ours, name)
    if (before && preserve) continue
    Object.defineProperty(ours, name, { value, writable: true, enumerable: true, configurable: true })
    set.log.record(() => (before ? Object.defineProperty(ours, name, before) : delete ours[name]))
  }
}

/** Checks that two tables agree, and gives the columns that it added to the first. */
function matchColumns(to: TableCore, from: TableCore, lacks: Lacks): DataColumn[] {
  const added: DataColumn[] = []
  for (const { name, type, definition } of from.columns.items) {
    const column = to.columns.find(name)
    if (column && column.type !== type) {
      throw to.error(
        'Data',
        `${to.name}.${name} is ${column.type} here but ${type} in the source.`,
        NONE,
        column,
      )
    }
    if (!column && lacks(to, `the column ${from.name}.${name}`)) added.push(addColumn(to, name, definition))
  }
  const [ours, theirs] = [to, from].map((table) => table.primaryKey?.columns.map(({ name }) => name))
  if (!ours && theirs?.every((name) => to.columns.find(name))) setPrimaryKey(to, theirs)
  if (
    ours &&
    theirs &&
    (ours.length !== theirs.length || theirs.some((name, i) => to.columns.find(name)?.name !== ours[i]))
  ) {
    throw to.error(
      'Data',
      `${to.name} has the key (${ours.join(', ')}) here but (${theirs.join(', ')}) in the source.`,
    )
  }
  return added
}
