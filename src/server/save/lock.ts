import { createHash } from 'node:crypto'
import type { SaveIssue, WireConflict } from '../../protocol/contract.js'
import { groupBy } from '../../values/contract.js'
import { Refusal, refuseIfAny } from '../problems.js'
import { run } from '../sql/statement.js'
import { fetchRows } from './fetch-rows.js'
import { lockingIfAble } from './locking.js'
import { deletesWithNewChildren } from './new-children.js'
import { identityOf, issueAt, looksSame, type SaveScope, type Step, wireRowOf } from './step.js'

function conflictRefusal(conflicts: WireConflict[], steps: readonly Step[]): Refusal {
  conflicts.sort((a, b) => a.change - b.change)
  const table = steps[conflicts[0]!.change]!.table.name
  const detail =
    conflicts.length === 1
      ? `Someone else has ${conflicts[0]!.theirs ? 'changed' : 'deleted'} a row of ${table} since it was loaded.`
      : `Someone else has changed or deleted ${conflicts.length} of these rows since they were loaded.`
  return new Refusal('Concurrency', detail, { table, conflicts })
}

/** Advisory locks are few, so a table's rows share this many. */
const TURNS = 64

/**
 * Reads rows that cannot be locked: in a view, or where the role may delete or call a procedure but not update. Saves
 * that come this way take turns by advisory locks, which bind no other writer.
 */
async function fetchInTurn(scope: SaveScope, steps: readonly Step[]): ReturnType<typeof fetchRows> {
  const { key, facts } = steps[0]!.table
  const turns = new Set(
    steps.map(({ place }) => createHash('sha256').update(identityOf(place!, key)).digest()[0]! % TURNS),
  )
  await run(
    scope.db,
    `select pg_advisory_xact_lock(${facts.id}::oid::int4, turn)::text
     from unnest(array[${[...turns].sort((a, b) => a - b).join()}]) turn`,
  )
  return fetchRows(scope, steps)
}

/** Locks each row to be updated or deleted, and checks that it is the caller's and is as they last saw it. */
export async function lockRows(scope: SaveScope, steps: readonly Step[]): Promise<void> {
  const { access, catalog } = scope
  const byTable = groupBy(
    steps.filter(({ op }) => op !== 'insert'),
    ({ table }) => table.core,
  )
  const forbidden: SaveIssue[] = []
  const conflicts: WireConflict[] = []
  for (const core of catalog.set.tables.items) {
    const group = byTable.get(core)
    if (!group) continue
    const { table } = group[0]!
    const referenced = table.referencedBy.flatMap(({ parentColumns }) => parentColumns)
    const keepsKeys = group.every(
      ({ op, values }) =>
        op === 'update' && ![...values.keys()].some(({ name }) => referenced.includes(name)),
    )
    // The weaker lock lets others go on adding children.
    const fetched = await lockingIfAble(scope, table, (mayLock) =>
      mayLock ? fetchRows(scope, group, keepsKeys ? 'no key update' : 'update') : fetchInTurn(scope, group),
    )
    // A lock passes over a row that a policy lets the caller read but not update. It must not be taken for deleted.
    const missed = group.filter((step) => !fetched.has(step))
    if (missed.length > 0 && !scope.unlockable.has(table))
      for (const [step, row] of await fetchInTurn(scope, missed)) fetched.set(step, row)
    const writesBlind = access.rows(table.name, 'read') === false
    for (const step of group) {
      const row = fetched.get(step)
      const clashing = [...step.original].flatMap(([column, value]) =>
        row && !looksSame(column, value, row.cells.get(column)) ? column : [],
      )
      // A row that the caller may not see is answered for as one that is not there.
      if (!row || !(writesBlind ? row.allowed : row.readable)) {
        conflicts.push({ change: step.index, theirs: null })
      } else if (!row.allowed) {
        forbidden.push(issueAt(step, 'Forbidden', `You may not ${step.op} this row of ${table.name}.`))
      } else if (clashing.length > 0) {
        conflicts.push({
          change: step.index,
          theirs: wireRowOf(table, row.cells, row.readable, access, clashing),
        })
      } else {
        step.before = step.place = row.cells
      }
    }
  }
  refuseIfAny(forbidden)
  for (const { index, table, before } of await deletesWithNewChildren(scope, steps)) {
    const isReadable = access.rows(table.name, 'read') !== false
    conflicts.push({ change: index, theirs: wireRowOf(table, before!, isReadable, access) })
  }
  if (conflicts.length > 0) throw conflictRefusal(conflicts, steps)
}
