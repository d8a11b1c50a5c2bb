import {
  Binding,
  BindingSource,
  bindRemote,
  type DataRow,
  DataSet,
  Drafts,
  RestAdapter,
  RowbindError,
  startLiveUpdates,
  UndoHistory,
} from 'rowbind'
import type { MemoryBrowser } from '../memory-storage.js'
import type { Backend } from './backends.js'
import { byTable, depot, type Table, type Values } from './depot.js'
import { Line } from './line.js'
import { type Picture, pictureOf } from './picture.js'

/** How a user's screen is built. */
export interface Habits {
  readonly isLive: boolean
  /** All rows at once, a job's tasks when the job is current, or that and the jobs as a remote list. */
  readonly loads: 'all' | 'details' | 'remote'
}

export const PASSING_FAULTS = ['Network', 'BadResponse', 'Unavailable', 'Timeout']

export function mayPass(error: unknown): boolean {
  return error instanceof RowbindError && PASSING_FAULTS.includes(error.code)
}

/** Repeats a request that a dying server may have cut off. */
export async function untilAnswered(ask: () => Promise<unknown>) {
  for (let attempt = 1; ; attempt++) {
    try {
      return await ask()
    } catch (error) {
      if (!mayPass(error) || attempt === 20) throw error
    }
  }
}

/** One tab: a data set with undo, drafts, a list of jobs and a text box on the current one. */
export class Page {
  readonly set = new DataSet(depot)
  readonly history = new UndoHistory(this.set)
  readonly jobs = new BindingSource(this.set, 'Jobs', { sort: 'Tag' })
  readonly box = new Binding(this.jobs, 'Name')
  readonly line: Line
  readonly adapter: RestAdapter<typeof depot>
  readonly drafts: Drafts<typeof depot>
  private readonly storage: ReturnType<MemoryBrowser['open']>
  private readonly stops: (() => void)[] = []

  constructor(
    backend: Backend,
    browser: MemoryBrowser,
    readonly habits: Habits,
  ) {
    this.line = new Line(backend)
    this.adapter = new RestAdapter(this.set, {
      ...backend.options(this.line.fetch),
      retry: { attempts: 1, delay: 5 },
    })
    this.drafts = new Drafts(this.adapter, 'depot')
    this.drafts.storage = this.storage = browser.open()
    this.stops.push(
      this.box.subscribe(() => {}),
      this.drafts.start(),
    )
  }

  async load() {
    const { adapter, jobs, stops } = this
    const { loads, isLive } = this.habits
    const tables: Table[] = ['Teams', 'People']
    if (loads !== 'remote') tables.push('Jobs')
    if (loads === 'all') tables.push('Tasks')
    for (const table of tables) await untilAnswered(() => adapter.fill(table))
    if (loads === 'remote') stops.push(bindRemote(jobs, adapter, { pageSize: 2, filterDelay: 0 }))
    if (loads !== 'all') stops.push(adapter.loadDetails(new BindingSource(jobs, 'JobTasks')))
    if (isLive) stops.push(startLiveUpdates(adapter).stop)
    await this.line.calm()
  }

  /** Restores every draft, and gives what could not be. */
  async restore() {
    await this.line.calm()
    const problems = []
    for (const draft of this.drafts.store.getState().found)
      problems.push(...(await this.drafts.restore(draft)))
    await this.line.calm()
    return problems
  }

  /** The tab dies. What it has stored stays, and requests that are astray still arrive. */
  async crash() {
    await this.drafts.flush()
    this.storage.crash()
    this.line.isCut = true
    for (const stop of this.stops.splice(0)) stop()
    this.line.deliver()
    await this.line.calm()
  }

  /** In an order that does not depend on generated keys. */
  rowsOf(table: Table) {
    return this.set
      .getTable(table as string)
      .select()
      .sort((a, b) => (String(a.get('Tag')) < String(b.get('Tag')) ? -1 : 1))
  }

  isTypingIn(cell: string): boolean {
    const { current } = this.jobs
    return cell === `${current?.Tag}/Name` && this.box.getState().text !== current!.row.get('Name', 'current')
  }

  /** A fill brings a row again under its new key. Of two such rows, this shows what the user has changed in either. */
  picture(): Picture {
    const isEdited = (row: DataRow, name: string) =>
      row.rowState === 'added' || (row.rowState === 'modified' && row.get(name) !== row.get(name, 'original'))
    const isChanged = (row: DataRow) => row.table.columns.some(({ name }) => isEdited(row, name))
    const rows = byTable((table) =>
      this.rowsOf(table).sort((a, b) => Number(isChanged(a)) - Number(isChanged(b))),
    )
    const valuesOf = (row: DataRow) =>
      Object.fromEntries(row.table.columns.map(({ name }) => [name, row.get(name)])) as Values
    const picture = pictureOf(byTable((table) => rows[table].map(valuesOf)))
    for (const row of Object.values(rows).flat())
      for (const name of ['Name', 'Note'])
        if (isEdited(row, name)) picture.set(`${row.get('Tag')}/${name}`, row.get(name))
    const { current } = this.jobs
    if (current) picture.set(`${current.Tag}/Name`, this.box.getState().text)
    return picture
  }
}
