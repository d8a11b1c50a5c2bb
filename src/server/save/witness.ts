import { refuseIfAny } from '../problems.js'
import { givenTuples, run } from '../sql/statement.js'
import { type Cells, equalsGiven, type StoredTable, tupleOf } from '../sql/stored-table.js'
import { issueAt, looksSame, type SaveScope, type Write } from './step.js'

const VERBS = { insert: 'add', update: 'change', delete: 'delete' }

/** For each place, text that differs once its row is written, or undefined if there is no row. */
export async function versionsAt(
  { db }: SaveScope,
  table: StoredTable,
  places: readonly Cells[],
): Promise<(string | undefined)[]> {
  // A table's row moves when it is written, even if only in a column that the schema lacks.
  const version = 'rp'.includes(table.facts.kind) ? 't.tableoid, t.ctid' : 't.*'
  const rows = await run(
    db,
    `select given.place::text as place, row(${version})::text as version
     from ${givenTuples(places.map((place) => tupleOf(place, table.key)))}
     join ${table.sql} t on ${equalsGiven('t', table.key)}`,
  )
  const versions = new Map(rows.map(({ place, version }) => [Number(place) - 1, version!]))
  return places.map((_, i) => versions.get(i))
}

export function refuseSkipped(skipped: readonly Write[]): void {
  refuseIfAny(
    skipped.map(({ step }) =>
      issueAt(
        step,
        'Forbidden',
        `The database did not let you ${VERBS[step.op]} this row of ${step.table.name}.`,
      ),
    ),
  )
}

function changesNothing({ step: { op, before }, values }: Write): boolean {
  return (
    op === 'update' && [...values].every(([column, value]) => looksSame(column, value, before!.get(column)))
  )
}

/**
 * A policy, a trigger or a rule may skip a row without a word, or write it in a way of its own, as a soft delete does.
 * Only a look at the row before and after tells which. `places` are where the rows are, or are to be inserted.
 */
export async function witness(
  scope: SaveScope,
  writes: readonly Write[],
  places: readonly Cells[],
  write: () => Promise<unknown>,
): Promise<void> {
  const { table } = writes[0]!.step
  const before = await versionsAt(scope, table, places)
  await write()
  const after = await versionsAt(scope, table, places)
  refuseSkipped(
    writes.filter((each, i) => {
      if (before[i] !== after[i]) return false
      // Something earlier in the save has deleted it already.
      if (each.step.op === 'delete') return after[i] !== undefined
      return after[i] === undefined || !changesNothing(each)
    }),
  )
}
