import type { Reference } from '../computed/references.js'
import type { DataRow } from '../core/faces.js'
import { childFate, type Link } from '../core/links.js'
import { SLOT, TABLE } from '../core/row-objects.js'
import type { DataColumn } from '../data-column.js'
import type { DataRelation } from '../data-relation.js'
import { NONE } from '../storage/row-store.js'

/** Whether a server has no children of this row that are not loaded. */
export function childrenAreLoaded(row: DataRow, relation: DataRelation): boolean {
  return !row.hasVersion('original') || childrenAreLoadedAt(row[SLOT], relation)
}

export function childrenAreLoadedAt(slot: number, relation: DataRelation): boolean {
  const { rows, coverage, objects } = relation.parentKey.table
  if (rows.original[slot] === NONE || coverage.extent === 'local') return true
  return relation.childKey.table.coverage.covers(objects.existing(slot), relation)
}

/** One foreign key that refers to a row, with whether all the row's children by it are known to be here. */
export interface Reach {
  readonly link: Link
  readonly relation: DataRelation | undefined
  readonly isLoaded: boolean
}

export function reachOf(row: DataRow, link: Link): Reach {
  const relation = row[TABLE].childRelations.find(({ constraint }) => constraint === link)
  return { link, relation, isLoaded: link.childKey.table.coverage.covers(row, relation) }
}

/** The foreign keys whose rule a delete of this row sets off. */
export function deleteRulesOf(row: DataRow): Reach[] {
  return row[TABLE].referencedBy
    .filter((link) => childFate(link) !== 'none')
    .map((link) => reachOf(row, link))
}

/** The names of the relations through which a delete of this row reaches no children but those that are here. */
export function loadedRelationsOf(row: DataRow): string[] {
  return deleteRulesOf(row).flatMap(({ relation, isLoaded }) => (relation && isLoaded ? relation.name : []))
}

export function cellIsComplete(record: number, column: DataColumn): boolean {
  const { core } = column
  if (!column.isComputed) return !core.isUnloaded(record, column)
  const { computed, serverValues } = core.set
  return computed
    .referencesOf(column)
    .every(
      (reference) =>
        (reference.operand && serverValues?.vouchesFor(reference.operand, record)) ||
        inputIsComplete(record, reference),
    )
}

/** Whether all that a reference reads for a record is here. */
export function inputIsComplete(record: number, reference: Reference): boolean {
  const { column, via } = reference
  if (via?.[0])
    return everyChild(record, via[0], (child) => inputIsComplete(child, { ...reference, via: via.slice(1) }))
  if (!('relation' in reference))
    return reference.from === 'row' ? cellIsComplete(record, column) : columnIsComplete(column)
  const { relation } = reference
  if (reference.from === 'children')
    return everyChild(record, relation, (child) => cellIsComplete(child, column))
  const { parentKey, childKey } = relation
  const key = childKey.of(record)
  if (key === null) return true
  const parent = parentKey.current.first(key)
  return parent === NONE ? childKey.table.coverage.extent === 'local' : cellIsComplete(parent, column)
}

function everyChild(record: number, relation: DataRelation, isComplete: (child: number) => boolean): boolean {
  const { parentKey, childKey } = relation
  const { rows } = parentKey.table
  const slot = rows.owner[record]!
  if (!childrenAreLoadedAt(slot, relation)) return false
  if (childKey.table.coverage.extent === 'local') return true
  const key = parentKey.of(rows.current[slot] === NONE ? record : rows.current[slot]!)
  return key === null || childKey.current.all(key).every(isComplete)
}

/** Every row of a table asks this, so the answer is kept until something changes. */
function columnIsComplete(column: DataColumn): boolean {
  const { core } = column
  if (core.coverage.extent === 'some') return false
  const answers = core.coverage.columnAnswers
  if (answers.get(column)?.[0] !== core.log.revision) {
    const { order, current } = core.rows
    const complete = order
      .toArray()
      .every((slot) => current[slot] === NONE || cellIsComplete(current[slot]!, column))
    answers.set(column, [core.log.revision, complete])
  }
  return answers.get(column)![1]
}
