import { DataRow, DataRowView, DataSet, DataTable, DataView } from 'rowbind'
import type { Step } from '../runner/scenario-ops.js'
import type { ScenarioRun } from '../runner/scenarios.js'
import type { Judge } from './scenarios.js'

// Walks stay clear of ADO.NET's accidents: those under "Not covered" in conformance/scenarios/FORMAT.md, and
// those that docs/differences.md lists.

const rowsOf = (table: DataTable): DataRow[] => [...table.rows]
const uses = (table: DataTable, word: string): boolean =>
  table.columns.some(({ expression }) => expression.includes(word))
const hasOpenEdit = (table: DataTable): boolean => rowsOf(table).some((row) => row.hasVersion('proposed'))

const isRelated = (table: DataTable): boolean => uses(table, 'Child') || uses(table, 'Parent')
const watchesView = (run: ScenarioRun): boolean =>
  [...run.watched].some((target) => target instanceof DataView)
const showsRelatedOriginals = (view: DataView): boolean =>
  isRelated(view.table) && view.table.rows.count > 0 && /original|deleted/i.test(String(view.rowStateFilter))

const changesFamily = (row: DataRow): boolean =>
  row.rowState === 'added' ||
  (row.rowState === 'modified' &&
    row.table.parentRelations
      .flatMap(({ childColumns }) => childColumns)
      .some((key) => row.get(key, 'original') !== row.get(key, 'current')))

export const avoidAccidents: Judge = (step, run) => {
  const target = run.handles.get(step.on)
  if (isKnownAccident(step, target, run)) return 'drop'

  const tables = Object.values((run.handles.get('ds') as DataSet).tables)
  let undone = false
  const stops = tables.map((table) =>
    table.on('rowChanged', ({ action }) => (undone ||= action === 'rollback')),
  )
  const failed = Object.hasOwn(Object(run.perform(step)), 'error')
  for (const stop of stops) stop()

  // ADO.NET leaves an operation that fails half way as it stands, where rowbind undoes it.
  if (failed && (undone || (!(target instanceof DataRow) && /^(accept|reject)Changes$/.test(step.op))))
    return 'end'
  // It marks the rows that break constraints in the order of its own indexes, which a watched view shows.
  if (failed && watchesView(run) && tables.some(({ hasErrors }) => hasErrors)) return 'end'
  // It computes a parent's totals again at each step of a cascade, and for original versions too.
  if (step.op === 'dump' && target instanceof DataView && showsRelatedOriginals(target)) return 'drop'
  return tables.some(hasAmbiguousParent) ? 'end' : 'keep'
}

function isKnownAccident({ op, filter, sort, row: added }: Step, target: unknown, run: ScenarioRun): boolean {
  const row = target instanceof DataRowView ? target.row : target instanceof DataRow ? target : undefined
  const own = row?.table ?? (target instanceof DataView ? target.table : target)
  const tables = own instanceof DataSet ? Object.values(own.tables) : [own as DataTable]
  const all = Object.values((run.handles.get('ds') as DataSet).tables)
  const isSummed = (table: DataTable): boolean =>
    table.parentRelations.some(({ parentTable }) => uses(parentTable, 'Child'))
  const isPending = [...run.handles.values()].some(
    (item) => item instanceof DataRowView && item.row === row && item.isNew,
  )

  if (
    row?.rowState === 'detached' &&
    target === row &&
    (/^(accept|reject)Changes$/.test(op) || (isPending && op === 'cancelEdit'))
  )
    return true
  // Reviving a removed row.
  const revived =
    op === 'add' && added
      ? (run.handles.get(added) as DataRow)
      : /^(set|beginEdit)$/.test(op)
        ? row
        : undefined
  if (revived?.rowState === 'detached' && !revived.hasVersion('proposed')) return true

  switch (op) {
    // Select orders ties by whichever index it finds.
    case 'select':
      return Boolean(sort) && hasTies(target as DataTable, filter, sort!)
    // Load marks every matching row that has a read-only column. Both it and merge fail on deleted rows when
    // there are computed columns, and check an open edit in place of the row.
    case 'load':
    case 'merge':
      return (
        all.some(
          (table) =>
            table.columns.some(({ expression }) => expression) && (op === 'merge' || table.hasChanges()),
        ) ||
        (op === 'load' && tables[0]!.columns.some((column) => column.readOnly && !column.expression)) ||
        all.some(hasOpenEdit)
      )
    // A copy of a table by itself fails if it computes across a relation.
    case 'copy':
    case 'getChanges':
      return own instanceof DataTable && isRelated(own)
    case 'watch':
    case 'findRows':
    case 'toTable':
      return (
        target instanceof DataView &&
        (op === 'watch' ? isRelated(target.table) : showsRelatedOriginals(target))
      )
    case 'clear':
      return (
        own instanceof DataTable &&
        (isSummed(own) || (watchesView(run) && own.columns.some(({ expression }) => expression)))
      )
    // These lose an open edit, or leave it out of a view.
    case 'setAdded':
    case 'setModified':
      return row!.hasVersion('proposed')
    case 'rejectChanges':
      return (row ? [row] : tables.flatMap(rowsOf)).some(
        (each) => isSummed(each.table) && changesFamily(each),
      )
    // A child view compares text keys exactly, although the relation does not.
    case 'createChildView':
      return row!.table.getColumn('id').type === 'string'
    // A delete is refused because of an invalid open edit.
    case 'delete':
    case 'remove':
      return all.some(hasOpenEdit) && !isPending
    default:
      return false
  }
}

function hasTies(table: DataTable, filter: string | undefined, sort: string): boolean {
  const columns = sort.split(',').map((part) => table.getColumn(part.trim().split(' ')[0]!))
  return (['currentRows', 'originalRows', ['currentRows', 'deleted']] as const).some((rowStateFilter) => {
    const view = new DataView(table, { rowFilter: filter, sort, rowStateFilter })
    const tied = [...view].some(
      (item) => view.findRows(...columns.map((column) => item.get(column))).length > 1,
    )
    view.dispose()
    return tied
  })
}

/** `Parent.x` fails half way through a change in ADO.NET when two parents have one key. */
function hasAmbiguousParent(table: DataTable): boolean {
  if (!uses(table, 'Parent')) return false
  const live = rowsOf(table).filter((row) => row.rowState !== 'deleted')
  return table.parentRelations.some(({ name }) =>
    live.some((row) => row.getParentRows(name, 'current').length > 1),
  )
}
