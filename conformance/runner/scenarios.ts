import { BindingSource, DataRow, DataRowView, DataSet, DataTable, DataView } from 'rowbind'
import { answer, buildDataSet, difference, type RecordedRows, type RecordedSchema } from './recorded.js'
import { Dumps } from './scenario-dumps.js'
import {
  bindingOps,
  type Ops,
  rowOps,
  rowViewOps,
  type Run,
  setOps,
  type Step,
  tableOps,
  viewOps,
} from './scenario-ops.js'

export interface Scenario {
  id: string
  title?: string
  schema: RecordedSchema
  rows?: RecordedRows
  steps: Step[]
}

const opsByClass: [{ [Symbol.hasInstance](value: unknown): boolean }, Ops<never>][] = [
  [DataSet, setOps],
  [DataTable, tableOps],
  [DataRow, rowOps],
  [DataView, viewOps],
  [DataRowView, rowViewOps],
  [BindingSource, bindingOps],
]

/** A scenario in progress. */
export class ScenarioRun {
  readonly handles = new Map<string, unknown>()
  private readonly dumps = new Dumps()
  private readonly logs = new Map<unknown, unknown[]>()

  constructor({ schema, rows }: Pick<Scenario, 'schema' | 'rows'>) {
    const dataSet = buildDataSet(schema, rows)
    this.handles.set('ds', dataSet)
    for (const [name, table] of Object.entries(dataSet.tables)) {
      this.handles.set(name, table)
      Array.from(table.rows).forEach((row, i) => this.handles.set(`${name}#${i}`, row))
    }
  }

  /** The tables and views whose events are logged. */
  get watched(): Iterable<unknown> {
    return this.logs.keys()
  }

  /** Performs a step and gives its answer. */
  perform(step: Step): unknown {
    const target = this.handle(step.on)
    const ops = opsByClass.find(([kind]) => target instanceof (kind as typeof Object))![1]
    if (!Object.hasOwn(ops, step.op)) throw new Error(`unknown op '${step.op}' on ${step.on}`)
    const run: Run = {
      step,
      dumps: this.dumps,
      handle: this.handle,
      keep: (value) => this.keep(step.as, value),
      events: () => this.logs.get(target)!.splice(0),
      watch: (subscribe) => {
        const { on, into } = step
        const owner = into ? this.handle(into) : target
        const log = (into && this.logs.get(owner)) || []
        this.logs.set(owner, log)
        subscribe((event) => log.push(into ? { ...event, on } : event))
      },
    }
    return answer(() => ops[step.op]!(target as never, step, run))
  }

  private readonly handle = <T>(name: string): T => {
    if (!this.handles.has(name)) throw new Error(`unknown handle '${name}'`)
    return this.handles.get(name) as T
  }

  private keep<T>(name: string | undefined, value: T): T {
    if (!name || !value) return value
    this.handles.set(name, value)
    if (value instanceof DataRowView) this.handles.set(`${name}.row`, value.row)
    if (value instanceof DataSet) {
      for (const [tableName, table] of Object.entries(value.tables))
        this.handles.set(`${name}.${tableName}`, table)
    }
    return value
  }
}

/** Null for a pass, and otherwise the first step whose answer differs. */
export function runScenario(scenario: Scenario): string | null {
  const run = new ScenarioRun(scenario)
  for (const [i, step] of scenario.steps.entries()) {
    const found = difference(run.perform(step), step.expect ?? null)
    if (found) return `step ${i} (${step.op} on ${step.on}): ${found}`
  }
  return null
}
