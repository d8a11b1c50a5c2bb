import { DataRow, DataRowView, type DataSet, DataView } from 'rowbind'
import { answer, buildDataSet } from '../runner/recorded.js'
import type { Step } from '../runner/scenario-ops.js'
import { type Scenario, ScenarioRun } from '../runner/scenarios.js'
import type { Dice } from './dice.js'
import { anyRows, anySchema, anyValues, storedColumns, valueFor } from './scenario-schemas.js'

export type Judge = (step: Step, run: ScenarioRun) => 'keep' | 'drop' | 'end'
type Draft = Record<string, unknown> & { op: string; on: string }
type Table = Scenario['schema']['tables'][number]

const VERSIONS = ['original', 'current', 'proposed', 'default']
const STATE_FILTERS = [
  ['currentRows'],
  ['currentRows'],
  ['originalRows'],
  ['added', 'deleted'],
  ['modifiedCurrent', 'unchanged'],
  ['currentRows', 'deleted'],
]
const FILTERS = ['', '', 'n > 2', 'n IS NULL OR n < 4', 'x IS NOT NULL', 'n IN (1, 2, 3)']

/** Writes a random walk. It performs each step as it goes, so that later steps name handles that exist. */
export class Walk {
  readonly scenario: Scenario
  readonly run: ScenarioRun
  private ended = false

  constructor(
    private readonly dice: Dice,
    id: string,
    /** Performs a step, and tells whether the walk should keep it, drop it, or end before it. */
    private readonly judge: Judge = (step, run) => (run.perform(step), 'keep'),
  ) {
    const schema = anySchema(dice)
    const rows = anyRows(dice, schema, (tried) => answer(() => void buildDataSet(schema, tried)) === null)
    this.scenario = { id, title: 'random walk', schema, rows, steps: [] }
    this.run = new ScenarioRun(this.scenario)
  }

  /** Starts logging events, and opens views. */
  begin(): void {
    for (const table of this.scenario.schema.tables) {
      if (this.dice.chance(30)) this.take({ op: 'watch', on: table.name })
      if (!this.dice.chance(50)) continue
      const as = `view${table.name}`
      this.take({
        op: 'view',
        on: table.name,
        as,
        ...this.query(table),
        rowStateFilter: this.dice.pick(STATE_FILTERS),
      })
      if (this.dice.chance(60)) this.take({ op: 'watch', on: as })
    }
  }

  /** One change or question, and then a look at everything. */
  step(): void {
    const { dice } = this
    const table = dice.pick(this.scenario.schema.tables)
    const draft = dice
      .pick([this.onRow, this.onRow, this.onRow, this.onTable, this.onTable, this.onView, this.onSet])
      .call(this, table)
    if (!draft || !this.take(draft)) return
    this.take({ op: 'dump', on: 'ds' })
    for (const on of this.handles(DataView)) this.take({ op: 'dump', on })
    for (const { op, on } of [...this.scenario.steps]) if (op === 'watch') this.take({ op: 'events', on })
  }

  private take(draft: Draft): boolean {
    const step = draft as unknown as Step
    const verdict = this.ended ? 'end' : this.judge(step, this.run)
    this.ended = verdict === 'end'
    if (verdict === 'keep') this.scenario.steps.push(step)
    return verdict === 'keep'
  }

  private handles(kind: abstract new (...parameters: never[]) => unknown, table?: Table): string[] {
    const own = table && this.run.handles.get(table.name)
    const tableOf = (value: unknown): unknown =>
      (value instanceof DataRowView ? value.row : (value as DataRow)).table
    return [...this.run.handles].flatMap(([name, value]) =>
      value instanceof kind && (!own || tableOf(value) === own) ? name : [],
    )
  }

  private fresh(): string {
    return `h${this.scenario.steps.length}`
  }

  private query(table: Table): { rowFilter: string; sort: string } {
    const field = (name: string): string => name + this.dice.pick(['', ' DESC'])
    const first = this.dice.pick(table.columns).name
    const sort = this.dice.pick([
      '',
      field(first),
      first === 'n' ? field('y') : `${field('n')}, ${field(first)}`,
    ])
    return { rowFilter: this.dice.pick(FILTERS), sort }
  }

  private assignment(table: Table): { column: string; value: unknown } {
    const column = this.dice.pick(storedColumns(table))
    return { column: column.name, value: valueFor(this.dice, column) }
  }

  private onRow(table: Table): Draft | undefined {
    const { dice } = this
    const rows = this.handles(DataRow, table)
    if (rows.length === 0) return undefined
    const on = dice.pick(rows)
    const { relations = [] } = this.scenario.schema
    const version = dice.pick(VERSIONS)
    const related = (op: string, side: 'parent' | 'child'): Draft[] =>
      relations
        .filter((relation) => relation[side].table === table.name)
        .map(({ name }) => ({ op, on, relation: name, version }))
    return dice.pick<Draft>([
      ...Array.from({ length: 8 }, () => ({ op: 'set', on, ...this.assignment(table) })),
      ...[
        'beginEdit',
        'endEdit',
        'cancelEdit',
        'delete',
        'delete',
        'remove',
        'acceptChanges',
        'rejectChanges',
      ].map((op) => ({ op, on })),
      { op: dice.pick(['setAdded', 'setModified', 'clearErrors', 'dump']), on },
      { op: 'setError', on, text: dice.pick(['bad', 'worse', '']), ...(dice.chance(50) && { column: 'n' }) },
      { op: 'get', on, column: 'n', version },
      { op: 'add', on: table.name, row: on, ...(dice.chance(50) && { index: dice.pick([0, 1, 2, 9]) }) },
      ...related('getChildRows', 'parent'),
      ...related('getParentRow', 'child'),
    ])
  }

  private onTable(table: Table): Draft | undefined {
    const { dice } = this
    const on = table.name
    const { rowFilter: filter, sort } = this.query(table)
    const rows = Array.from({ length: dice.pick([1, 2, 3]) }, () => anyValues(dice, table, 0))
    const strangers = [...this.run.handles].filter(
      ([name]) => name.startsWith('other') && name.endsWith(`.${on}`),
    )
    const other = strangers.length > 0 ? dice.pick(strangers)[0] : undefined
    const foreignRows = this.handles(DataRow).filter((name) => name.startsWith(`of${on}`))
    return dice.pick<Draft>([
      ...Array.from({ length: 5 }, () => ({
        op: 'add',
        on,
        values: anyValues(dice, table),
        as: this.fresh(),
      })),
      { op: 'newRow', on, as: this.fresh() },
      { op: 'at', on, index: dice.pick([0, 2, 4, 5]), as: this.fresh() },
      { op: 'select', on, filter, sort, states: dice.pick(STATE_FILTERS) },
      { op: 'find', on, key: [valueFor(dice, table.columns[0]!)] },
      { op: 'load', on, rows, option: dice.pick(['overwriteChanges', 'preserveChanges', 'upsert']) },
      { op: dice.pick(['acceptChanges', 'rejectChanges', 'getChanges', 'copy', 'getChanges', 'clear']), on },
      ...(other ? [{ op: 'merge', on, source: other, preserveChanges: dice.chance(50) }] : []),
      ...(other ? [{ op: 'at', on: other, index: dice.pick([0, 1, 2]), as: `of${on}${this.fresh()}` }] : []),
      ...foreignRows.flatMap((row) => [
        { op: 'importRow', on, row },
        { op: 'set', on: row, ...this.assignment(table) },
      ]),
    ])
  }

  private onView(table: Table): Draft | undefined {
    const { dice } = this
    const views = this.handles(DataView, table)
    if (views.length === 0) return undefined
    const on = dice.pick(views)
    const { rowFilter, sort } = this.query(table)
    const setting = dice.pick([
      { rowFilter },
      { sort },
      { rowStateFilter: dice.pick(STATE_FILTERS) },
      { allowEdit: dice.chance(50) },
    ])
    const sorted = (this.run.handles.get(on) as DataView).sort
      .split(',')
      .map((part) => part.trim().split(' ')[0])
    const key = table.columns.flatMap((column) =>
      sorted.includes(column.name) ? [{ column, place: sorted.indexOf(column.name) }] : [],
    )
    const children = (this.scenario.schema.relations ?? []).filter(
      ({ parent }) => parent.table === table.name,
    )
    return dice.pick<Draft>([
      { op: 'configure', on, ...setting },
      { op: 'addNew', on, as: this.fresh() },
      { op: 'at', on, index: dice.pick([0, 1, 2]), as: this.fresh() },
      { op: 'delete', on, index: dice.pick([0, 1, 3]) },
      { op: 'toTable', on, distinct: dice.chance(50), columns: dice.pick([['n'], ['x', 'n']]) },
      {
        op: 'findRows',
        on,
        key: key.sort((a, b) => a.place - b.place).map(({ column }) => valueFor(dice, column)),
      },
      ...this.handles(DataRowView, table).flatMap((item) => [
        ...[1, 2, 3].map(() => ({ op: 'set', on: item, ...this.assignment(table) })),
        ...['beginEdit', 'endEdit', 'endEdit', dice.pick(['cancelEdit', 'delete', 'dump'])].map((op) => ({
          op,
          on: item,
        })),
        ...children.map(({ name }) => ({
          op: 'createChildView',
          on: item,
          relation: name,
          as: this.fresh(),
        })),
      ]),
    ])
  }

  private onSet(): Draft {
    const { dice } = this
    const on = 'ds'
    const others = [...this.run.handles.keys()].filter((name) => /^other\w+$/.test(name))
    const enforcing = (this.run.handles.get(on) as DataSet).enforceConstraints
    return dice.pick<Draft>([
      { op: dice.pick(['acceptChanges', 'rejectChanges', 'hasChanges']), on },
      {
        op: 'getChanges',
        on,
        states: dice.pick([['added'], ['modified', 'deleted'], ['added', 'modified', 'deleted']]),
        as: `other${this.fresh()}`,
      },
      { op: 'copy', on, as: `other${this.fresh()}` },
      { op: 'configure', on, enforceConstraints: !enforcing || dice.chance(60) },
      ...others.map((source) => ({ op: 'merge', on, source, preserveChanges: dice.chance(50) })),
    ])
  }
}
