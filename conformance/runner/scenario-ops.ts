import {
  BindingSource,
  type DataRow,
  type DataRowView,
  type DataSet,
  type DataTable,
  DataView,
  type LoadOption,
  RowbindError,
  type RowStateFilter,
  type RowVersion,
} from 'rowbind'
import { encode } from './recorded.js'
import { describeTable, type Dumps, indexOf, valuesOf } from './scenario-dumps.js'

/** Every argument that some op takes. Each op reads only its own. */
export interface Step {
  op: string
  on: string
  as?: string
  expect?: unknown
  column: string
  columns?: string[]
  value: unknown
  values?: Record<string, unknown>
  rows: Record<string, unknown>[]
  row: string
  source: string
  relation: string
  text: string
  index: number
  key: unknown[]
  to: number | 'first' | 'last' | 'next' | 'previous'
  version?: RowVersion
  states?: never
  option: LoadOption
  preserveChanges: boolean
  distinct?: boolean
  filter?: string
  sort?: string
  rowFilter?: string
  rowStateFilter?: RowStateFilter
  name: string
  expression: string
  items: unknown[]
  ordered?: boolean
  into?: string
}

/** What an op can reach besides its receiver. */
export interface Run {
  readonly step: Step
  readonly dumps: Dumps
  handle<T>(name: string): T
  /** Binds a result to the step's handle, and gives it back. */
  keep<T>(value: T): T
  watch(subscribe: (log: (event: object) => void) => void): void
  events(): unknown[]
}

export type Ops<Target> = Record<string, (target: Target, step: Step, run: Run) => unknown>

/** Ops that call the method of the same name and have no answer. */
function plain<Name extends string>(...names: Name[]): Ops<Record<Name, () => unknown>> {
  return Object.fromEntries(
    names.map((name) => [name, (target: Record<Name, () => unknown>) => void target[name]()]),
  )
}

/** `at` gives undefined where ADO.NET's indexer throws, and counts back from the end for a negative index. */
function itemAt<T>(list: { at(index: number): T | undefined }, index: number): T {
  const item = index < 0 ? undefined : list.at(index)
  if (!item) throw new RowbindError('IndexOutOfRange', `There is no item at ${index}.`)
  return item
}

const STEP_FIELDS = ['op', 'on', 'expect', 'column', 'name']

/** A step's other members, which are settings or a definition. */
function settingsIn<Settings extends object>(step: Step): Settings {
  return Object.fromEntries(Object.entries(step).filter(([name]) => !STEP_FIELDS.includes(name))) as Settings
}

function configure(target: object, step: Step): void {
  for (const [name, value] of Object.entries(settingsIn(step))) {
    if (!(name in target)) throw new Error(`unknown setting '${name}'`)
    Reflect.set(target, name, value)
  }
}

export const setOps: Ops<DataSet> = {
  ...plain('acceptChanges', 'rejectChanges', 'clear'),
  configure,
  addRelation: (set, step) => void set.addRelation(step.name, settingsIn(step)),
  events: (_set, _, run) => run.events(),
  dump: (set, _, { dumps }) => dumps.set(set),
  hasChanges: (set, { states }) => set.hasChanges(states),
  getChanges: (set, { states }, { dumps, keep }) => dumps.set(keep(set.getChanges(states))),
  copy: (set, _, { dumps, keep }) => dumps.set(keep(set.copy())),
  clone: (set, _, { keep }) => void keep(set.clone()),
  merge: (set, { source, preserveChanges }, { handle }) =>
    set.merge(handle<DataSet>(source), { preserveChanges }),
}

export const tableOps: Ops<DataTable> = {
  ...plain('acceptChanges', 'rejectChanges', 'clear'),
  configure,
  configureColumn: (table, step) => configure(table.getColumn(step.column), step),
  addColumn: (table, step) => void table.addColumn(step.name, settingsIn(step)),
  addUnique: (table, { columns, name }) => void table.addUnique(columns!, { name }),
  describe: describeTable,
  compute: (table, { expression, filter }) => encode(undefined, table.compute(expression, filter)),
  dump: (table, _, { dumps }) => dumps.table(table),
  getChanges: (table, { states }, { dumps, keep }) => dumps.table(keep(table.getChanges(states))),
  copy: (table, _, { dumps, keep }) => dumps.table(keep(table.copy())),
  clone: (table, _, { keep }) => void keep(table.clone()),
  merge: (table, { source, preserveChanges }, { handle }) =>
    table.merge(handle<DataTable>(source), { preserveChanges }),
  load: (table, { rows, option }) => table.load(rows, option),
  find: (table, { key }) => indexOf(table.find(...key)),
  at: (table, { index }, { keep }) => void keep(itemAt(table.rows, index)),
  newRow: (table, _, { keep }) => void keep(table.newRow()),
  importRow: (table, { row }, { handle }) => void table.importRow(handle<DataRow>(row)),
  add(table, { values, row, index }, { keep, handle }) {
    if (values) keep(table.add(values))
    else if (index === undefined) table.add(handle<DataRow>(row))
    else table.insert(handle<DataRow>(row), index)
  },
  select(table, { filter, sort, states, ordered }) {
    const found = table.select(filter, sort, states).map((row) => indexOf(row)!)
    return sort || ordered ? found : found.sort((a, b) => a - b)
  },
  view: (table, { rowFilter, sort, rowStateFilter }, { keep }) =>
    void keep(new DataView(table, { rowFilter, sort, rowStateFilter })),
  bind: (table, _, { keep }) => void keep(new BindingSource(table)),
  events: (_table, _, run) => run.events(),
  watch: (table, { into }, run) =>
    run.watch((log) => {
      for (const type of ['columnChanging', 'columnChanged'] as const) {
        table.on(type, ({ column, value }) =>
          log({ type, column: column.name, value: encode(column.type, value) }),
        )
      }
      for (const type of ['rowChanging', 'rowChanged', 'rowDeleting', 'rowDeleted'] as const) {
        table.on(type, ({ action, row }) => log({ type, action, state: row.rowState }))
      }
      for (const type of into ? (['tableNewRow', 'tableClearing', 'tableCleared'] as const) : [])
        table.on(type, () => log({ type }))
    }),
}

export const rowOps: Ops<DataRow> = {
  ...plain('beginEdit', 'endEdit', 'cancelEdit', 'delete', 'acceptChanges', 'rejectChanges'),
  ...plain('setAdded', 'setModified', 'clearErrors'),
  dump: (row, _, { dumps }) => dumps.row(row),
  get: (row, { column, version }) => encode(row.table.getColumn(column).type, row.get(column, version)),
  set: (row, { column, value }) => row.set(column, value),
  setItems: (row, { items }) => void (row.itemArray = items),
  setParentRow: (child, { relation, row }, { handle }) =>
    child.setParentRow(relation, row === null ? null : handle<DataRow>(row)),
  hasVersion: (row, { version = 'default' }) => row.hasVersion(version),
  remove: (row) => row.table.remove(row),
  getChildRows: (row, { relation, version }) => row.getChildRows(relation, version).map(indexOf),
  getParentRow: (row, { relation, version }) => indexOf(row.getParentRow(relation, version)),
  setError(row, { text, column }, { dumps }) {
    dumps.ownTexts.add(text)
    if (column === undefined) row.rowError = text
    else row.setColumnError(column, text)
  },
}

export const viewOps: Ops<DataView> = {
  configure,
  dump: (view) => Array.from(view, valuesOf),
  find: (view, { key }) => view.find(...key),
  findRows: (view, { key }) => view.findRows(...key).map(valuesOf),
  toTable: (view, { distinct, columns }, { dumps }) => dumps.table(view.toTable({ distinct, columns })),
  at: (view, { index }, { keep }) => void keep(itemAt(view, index)),
  addNew: (view, _, { keep }) => void keep(view.addNew()),
  delete: (view, { index }) => view.delete(index),
  bind: (view, _, { keep }) => void keep(new BindingSource(view)),
  events: (_view, _, run) => run.events(),
  watch: (view, _, run) => run.watch((log) => view.on('listChanged', log)),
}

export const rowViewOps: Ops<DataRowView> = {
  ...plain('beginEdit', 'endEdit', 'cancelEdit', 'delete'),
  dump: (item) => ({
    values: valuesOf(item),
    isNew: item.isNew,
    isEdit: item.isEdit,
    rowVersion: item.rowVersion,
  }),
  get: (item, { column }) => encode(item.row.table.getColumn(column).type, item.get(column)),
  set: (item, { column, value }) => item.set(column, value),
  createChildView: (item, { relation }, { keep }) => void keep(item.createChildView(relation)),
}

const moves = { first: 'moveFirst', last: 'moveLast', next: 'moveNext', previous: 'movePrevious' } as const

export const bindingOps: Ops<BindingSource> = {
  ...plain('addNew', 'endEdit', 'cancelEdit'),
  configure,
  dump: (source) => ({
    position: source.position,
    count: source.count,
    current: source.current ? valuesOf(source.current) : null,
    items: Array.from(source, valuesOf),
  }),
  find: (source, { column, value }) => source.find(column, value),
  bind: (source, { relation }, { keep }) => void keep(new BindingSource(source, relation)),
  move: (source, { to }) => void (typeof to === 'number' ? source.moveTo(to) : source[moves[to]]()),
  remove: (source) => void source.removeCurrent(),
  set({ current }, { column, value }) {
    current!.beginEdit()
    current!.set(column, value)
  },
}
