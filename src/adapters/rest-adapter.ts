import { createStore } from 'zustand/vanilla'
import { shallow } from 'zustand/vanilla/shallow'
import { commitPendingEdits, type CurrencyManager, sourcesOn, type StateStore } from '../binding/contract.js'
import {
  type ChildRelationName,
  type ColumnName,
  type CommandName,
  type DataRow,
  DataSet,
  type ParameterInputs,
  type NamedQueryOptions,
  type ResultValue,
  type Schema,
  type Shape,
  type ShapeOf,
  type TableCore,
  type TableName,
} from '../data/contract.js'
import { RowbindError, type TypedValue } from '../values/contract.js'
import type { DataRowView } from '../views/contract.js'
import { checkOptions, createTransport } from './configure.js'
import { Connection } from './connection.js'
import { updateComputed } from './fill/computed-values.js'
import { fillCommands, fillSchema, fillTable, lacksTables } from './fill/fill-schema.js'
import { Filler } from './fill/filler.js'
import { DetailLoader, type DetailOptions } from './fill/load-details.js'
import { loadValues } from './fill/load-values.js'
import {
  type FillOptions,
  type FilterOptions,
  type GroupOptions,
  queryFrom,
  selectionIn,
} from './fill/queries.js'
import { Refresher } from './fill/refresher.js'
import { Replacer } from './fill/replacer.js'
import { RowFinder } from './fill/row-finder.js'
import { takeOver } from './fill/take-over.js'
import { own, type RestAdapterOptions } from './options.js'
import { GrantLoader, type HistoryOptions, readHistory } from './questions.js'
import { commandCallOf } from './save/commander.js'
import type { Conflict } from './save/conflict.js'
import { Part, rowIn } from './save/part.js'
import { Problems } from './save/problems.js'
import { SaveError, type SaveResult } from './save/save-error.js'
import { Saver } from './save/saver.js'
import { asRowbindError, TransportError } from './transport-error.js'
import type { Aggregate, RowHistoryPage, RowGroup, TransportQuery } from './transport.js'

/** What an adapter publishes. It is immutable, and replaced only when a part of it differs. */
export interface AdapterState {
  /** Whether a save or a command is under way. */
  readonly saving: boolean
  /** Some fill or refresh is under way. */
  readonly loading: boolean
  /** Why the last save failed, or else the last fill. The next call of the same kind clears it. */
  readonly error: RowbindError | undefined
  /** Why a fill or a refresh failed that has not been made good since. `retry` makes it again. */
  readonly loadError?: RowbindError | undefined
  /** The conflicts that wait to be resolved. */
  readonly conflicts: readonly Conflict[]
  /** A save or a command got no answer, so the server may or may not have it. The next save finds out first. */
  readonly unsettled: boolean
  /** A save is waiting for the connection to return, which it does only with drafts on. */
  readonly offline: boolean
}

/** One page to fetch: from `offset`, or from where an earlier page ended. */
export interface PageOptions<T extends Shape = Shape> extends Omit<FillOptions<T>, 'onProgress' | 'replace'> {
  /** The `next` of the page before, with the same filter and sort. */
  readonly after?: unknown
  /** Asks for `total`. */
  readonly count?: boolean
}

/** A page of a server's rows, which are now in their table. */
export interface RowPage<T extends Shape = Shape> {
  /** In the server's order, with any unsaved edits. A row may be deleted here, and one that is out of date is left out. */
  readonly rows: readonly DataRow<T>[]
  /** How many rows pass the filter. */
  readonly total: number | undefined
  /** Undefined on the last page. */
  readonly next: unknown
}

/** What one save takes. With neither `tables` nor `rows`, that is every change. */
export interface SaveOptions<S extends Schema = Schema> {
  /** Only the changes in these tables, and whatever they cannot be saved without. */
  readonly tables?: readonly TableName<S>[]
  /** Only the changes of these rows or row views and of their descendants, and whatever they cannot be saved without. */
  readonly rows?: readonly { delete(): void }[]
  /** Cancels the request. */
  readonly signal?: AbortSignal
}

type CommandOf<S extends Schema, Name> = NonNullable<S['commands']>[Name & keyof NonNullable<S['commands']>]
type RunArguments<Inputs> =
  Record<never, never> extends Inputs
    ? [parameters?: Inputs, options?: { readonly signal?: AbortSignal }]
    : [parameters: Inputs, options?: { readonly signal?: AbortSignal }]

/** Fills a data set from a server, and saves its changes there: each exactly once, or not at all. */
export class RestAdapter<S extends Schema = Schema> {
  /** The data set that it fills and saves. */
  readonly dataSet: DataSet<S>
  /** @internal */
  readonly connection: Connection
  /** @internal */
  private readonly state = createStore<AdapterState>(() => ({
    saving: false,
    loading: false,
    error: undefined,
    loadError: undefined,
    conflicts: [],
    unsettled: false,
    offline: false,
  }))
  /** @internal */
  readonly filler: Filler
  /** @internal */
  readonly finder: RowFinder
  /** @internal */
  readonly refresher: Refresher
  /** @internal */
  private readonly replacer: Replacer
  /** @internal */
  private readonly grants: GrantLoader
  /** @internal */
  private readonly saver: Saver
  /** @internal */
  readonly details = new Set<DetailLoader>()
  /** @internal */
  private readonly running = { save: 0, load: 0 }
  /** @internal */
  private readonly errors: { save?: RowbindError; load?: RowbindError } = {}

  /** @internal The last fill of each table, and the last refresh, while that has failed. */
  private readonly failed = new Map<unknown, { error: RowbindError; again: () => Promise<unknown> }>()
  /** @internal */
  private offline = false

  /** It sends nothing until it is used, so it may be made during a render. */
  constructor(dataSet: DataSet<S>, options: NoInfer<RestAdapterOptions<S>>) {
    if (!(dataSet instanceof DataSet))
      throw new RowbindError('Argument', 'A RestAdapter needs a DataSet to fill and save.')
    const settings = options as RestAdapterOptions
    checkOptions(dataSet.core, settings)
    this.dataSet = dataSet
    this.connection = new Connection(dataSet as DataSet, createTransport(settings), settings)
    this.filler = new Filler(this.connection)
    this.grants = new GrantLoader(this.connection)
    takeOver(dataSet.core, this.filler)
    this.replacer = new Replacer(this.filler)
    this.finder = new RowFinder(this.connection, this.filler)
    this.refresher = new Refresher(this.connection, this.finder)
    const problems = new Problems(this.connection, (conflicts) => {
      const { save } = this.errors
      if (conflicts.length === 0 && save instanceof SaveError && save.conflicts.length > 0)
        this.errors.save = undefined
      this.publish(conflicts)
    })
    this.saver = new Saver(this.connection, this.finder, problems, (offline) => {
      this.offline = offline
      this.publish()
    })
  }

  /** Whether it is saving or loading, its last error and its conflicts, as a zustand store. */
  get store(): StateStore<AdapterState> {
    return this.state
  }

  /** Loads rows, and gives how many the server sent for this table. It never overwrites a changed row. */
  fill<Name extends TableName<S>>(
    table: Name,
    options: FillOptions<ShapeOf<S, Name>> & NamedQueryOptions<ShapeOf<S, Name>> = {},
  ): Promise<number> {
    const again = (): Promise<number> => this.fill(table, options)
    return this.trackLoad(table, again, async () => {
      const { include, signal, replace } = options as FillOptions
      if (lacksTables(this.dataSet.core, table, include))
        await fillTable(this.connection, table, include, signal)
      const [core, query] = this.queryFor(table, options as object)
      const count = await (replace ? this.replacer : this.refresher).fill(core, query, options)
      if (replace) this.refresher.forget(core)
      this.refresher.remember(core, query)
      return count
    })
  }

  /** Gives a data set that was made with no schema every table and relation that the caller may read, with no rows. */
  fillSchema({ signal }: { readonly signal?: AbortSignal } = {}): Promise<void> {
    return this.track('load', () => fillSchema(this.connection, signal))
  }

  /** Loads one page, and tells which rows are on it. */
  fetchPage<Name extends TableName<S>>(
    table: Name,
    options: PageOptions<ShapeOf<S, Name>> & NamedQueryOptions<ShapeOf<S, Name>> = {},
  ): Promise<RowPage<ShapeOf<S, Name>>> {
    return this.track('load', async () => {
      const { after, count, signal, include } = options as PageOptions
      if (lacksTables(this.dataSet.core, table, include))
        await fillTable(this.connection, table, include, signal)
      const [, query] = this.queryFor(table, options as object)
      const { rows, total, next } = await this.filler.fillPage({ ...query, after, count }, { signal })
      return { rows: rows.filter(Boolean) as DataRow<ShapeOf<S, Name>>[], total, next }
    })
  }

  /** How many of the server's rows pass a filter. */
  async count<Name extends TableName<S>>(
    table: Name,
    options: FilterOptions & NamedQueryOptions<ShapeOf<S, Name>> = {},
  ): Promise<number> {
    const { signal } = options
    if (lacksTables(this.dataSet.core, table)) await fillTable(this.connection, table, [], signal)
    const [core, query] = this.queryFor(table, selectionIn(options as object))
    const { total } = await this.connection.fetch({ ...query, limit: 0, count: true }, signal)
    if (typeof total === 'number') return total
    throw core.error('BadResponse', `The server did not say how many rows ${core.name} has.`)
  }

  /** Sums and other figures over the server's rows that pass a filter. Unsaved edits are not in them. */
  async aggregate<Name extends TableName<S>>(
    table: Name,
    aggregates: readonly Aggregate<ColumnName<ShapeOf<S, Name>>>[],
    options: FilterOptions & NamedQueryOptions<ShapeOf<S, Name>> = {},
  ): Promise<TypedValue[]> {
    const { signal } = options
    if (lacksTables(this.dataSet.core, table)) await fillTable(this.connection, table, [], signal)
    const [, query] = this.queryFor(table, selectionIn(options as object))
    return this.connection.aggregate(query, aggregates, signal)
  }

  /** Counts and totals for each group of the server's rows, in the rising order of their keys. Unsaved edits are not in them. */
  async groups<Name extends TableName<S>>(
    table: Name,
    options: GroupOptions<ShapeOf<S, Name>> & NamedQueryOptions<ShapeOf<S, Name>>,
  ): Promise<RowGroup[]> {
    const { signal, limit } = options
    if (lacksTables(this.dataSet.core, table)) await fillTable(this.connection, table, [], signal)
    const [, query] = this.queryFor(table, { ...selectionIn(options as object), limit })
    return [...(await this.connection.groups(query, options, signal))]
  }

  /** Reads columns that a fill has left out, such as `lazy` ones, into a row or a row view. An unsaved value stays. */
  loadValues<T extends Shape>(
    row: DataRow<T> | DataRowView<T>,
    columns: readonly NoInfer<ColumnName<T>>[],
    { signal }: { readonly signal?: AbortSignal } = {},
  ): Promise<void> {
    return this.track('load', async () => {
      const own = rowIn(this.dataSet.core, row, 'loadValues')
      const { core } = own.table
      const stored = this.queryFor(core.name, { columns })[1].columns ?? []
      await loadValues(
        this.filler,
        core,
        [own],
        stored.map((name) => core.column(name)),
        { signal },
      )
    })
  }

  /**
   * Asks what the caller may do. From then on the data set refuses with `Forbidden` what the server would, and controls
   * look locked. It gives the commands that they may run.
   */
  loadGrants({ signal }: { readonly signal?: AbortSignal } = {}): Promise<{
    commands: readonly CommandName<S>[]
  }> {
    return this.track('load', async () => ({
      commands: (await this.grants.load(signal)) as CommandName<S>[],
    }))
  }

  /** Who has changed a row or a row view, when and how, from a handler with `audit: true`. */
  async history<T extends Shape>(
    row: DataRow<T> | DataRowView<T>,
    options: NoInfer<HistoryOptions<ChildRelationName<T>>> = {},
  ): Promise<RowHistoryPage> {
    return readHistory(this.connection, rowIn(this.dataSet.core, row, 'history'), options)
  }

  /**
   * Brings the loaded rows up to date, in one table or in all: changed ones are updated, new ones that the latest
   * fills would bring are added, and deleted ones are dropped. Unsaved edits stay. `options` counts as one more fill.
   */
  refresh<Name extends TableName<S>>(
    table?: Name,
    options: Omit<FillOptions<ShapeOf<S, Name>>, 'onProgress' | 'replace'> &
      NamedQueryOptions<ShapeOf<S, Name>> = {},
  ): Promise<void> {
    const again = (): Promise<void> => this.refresh(table, options)
    return this.trackLoad(this.refresher, again, async () => {
      const { signal, ...fill } = options
      const [core, query] = table === undefined ? [] : this.queryFor(table, fill as object)
      const remotes = (core ? [core] : this.dataSet.core.tables.items).flatMap((each) =>
        sourcesOn(each).flatMap(({ bound }) => bound.remote ?? []),
      )
      if (core && (Object.keys(fill).length > 0 || core.face.rows.count + remotes.length === 0))
        this.refresher.remember(core, query!)
      for (const loader of this.details) loader.retry()
      await this.refresher.refresh(core, { signal })
      for (const remote of remotes) remote.reload()
    })
  }

  /**
   * Loads a detail list's rows whenever its master moves, and drops replies that come too late. The detail's own
   * state has `loading` and `loadError`. Call the result to stop.
   */
  loadDetails<T extends Shape>(
    details: CurrencyManager<T>,
    options: NoInfer<DetailOptions<T>> = {},
  ): () => void {
    const source = details.untyped
    if (source.table.dataSet !== (this.dataSet as DataSet))
      throw new RowbindError('Argument', "loadDetails needs a BindingSource on the adapter's own data set.")
    const loader = new DetailLoader(
      source,
      options as object,
      (query, signal) => this.track('load', () => this.filler.fill(query, { signal })),
      (error) => {
        if (this.errors.load === error) this.errors.load = undefined
        this.publish()
      },
    )
    this.details.add(loader)
    return () => this.details.delete(loader) && loader.stop()
  }

  /** Makes the loads that have failed again: fills, a refresh, details and remote lists. The store tells how that goes. */
  retry(): void {
    for (const { again } of [...this.failed.values()]) again().catch(() => {})
    for (const loader of this.details) loader.retry()
    for (const { bound } of this.dataSet.core.tables.items.flatMap(sourcesOn))
      if (bound.progress?.error !== undefined) bound.remote?.retry()
  }

  /**
   * Commits what is being typed, and sends every change, or those that `options` names. If it rejects, each edit that was not saved is still there.
   * A call during another save waits for it, and then sends what is left.
   */
  save(options: NoInfer<SaveOptions<S>> = {}): Promise<SaveResult> {
    const { turn, leave } = this.connection.journal.queueSave()
    const saving = this.track('save', async () => {
      const { core } = this.dataSet
      const part = (options.tables ?? options.rows) === undefined ? undefined : new Part(core, options)
      commitPendingEdits(core, part?.has)
      if (turn) await turn
      return this.saver.save(options.signal, part)
    }).finally(leave)
    return this.dataSet.core.serverValues ? this.withComputed(saving) : saving
  }

  /**
   * Runs one of the server's commands once, after any save in flight, and gives its result. It neither saves nor
   * refreshes. If it gets no answer, the same call is safe to make again.
   */
  run<Name extends CommandName<S>>(
    name: Name,
    ...[parameters, options]: RunArguments<ParameterInputs<CommandOf<S, Name>>>
  ): Promise<ResultValue<CommandOf<S, Name>>> {
    const { turn, leave } = this.connection.journal.queueSave()
    const result = this.track('save', async () => {
      const { core } = this.dataSet
      if (core.adopted && !own(core.settings.commands, name))
        await fillCommands(this.connection, options?.signal)
      const call = commandCallOf(core, name, parameters)
      if (turn) await turn
      return this.saver.run(call, options?.signal)
    })
    return result.finally(leave) as Promise<ResultValue<CommandOf<S, Name>>>
  }

  /** @internal */
  get untyped(): RestAdapter {
    return this as unknown as RestAdapter
  }

  /** @internal Settles a save that a draft has brought back. */
  settle(): Promise<void> {
    const { turn, leave } = this.connection.journal.queueSave()
    const settling = this.track('save', async () => {
      await turn
      await this.saver.settleEarlier()
    })
    return this.withComputed(settling.finally(leave))
  }

  /** @internal A value that cannot be brought up to date stays incomplete, and is no failure of the save. */
  private async withComputed<T>(saving: Promise<T>): Promise<T> {
    const update = (): Promise<void> => updateComputed(this.connection, undefined).catch(() => {})
    try {
      const result = await saving
      await update()
      return result
    } catch (error) {
      void update()
      throw error
    }
  }

  /** @internal */
  private queryFor(name: string, options: FillOptions & NamedQueryOptions): [TableCore, TransportQuery] {
    const table = this.dataSet.core.tables.require(name)
    return [table, queryFrom(table, options, this.connection.versionColumnOf(table))]
  }

  /** @internal A load that the server failed is kept for `retry`, until another with the same key begins. */
  private trackLoad<T>(key: unknown, again: () => Promise<T>, action: () => Promise<T>): Promise<T> {
    this.failed.delete(key)
    return this.track('load', () =>
      action().catch((error: unknown) => {
        if (error instanceof TransportError && error.code !== 'Cancelled')
          this.failed.set(key, { error, again })
        throw error
      }),
    )
  }

  /** @internal */
  private async track<T>(kind: 'save' | 'load', action: () => Promise<T>): Promise<T> {
    this.running[kind]++
    this.errors[kind] = undefined
    try {
      this.publish()
      const result = await action()
      if (kind === 'save') this.errors.save = undefined
      return result
    } catch (cause) {
      const error = asRowbindError(cause)
      if (kind === 'save' || error.code !== 'Cancelled') this.errors[kind] = error
      throw error
    } finally {
      this.running[kind]--
      this.publish()
    }
  }

  /** @internal */
  private publish(conflicts = this.state.getState().conflicts): void {
    const { running, errors } = this
    const { journal } = this.connection
    const next = {
      saving: running.save > 0,
      loading: running.load > 0,
      error: errors.save ?? errors.load,
      loadError: [...this.failed.values()].at(-1)?.error,
      conflicts,
      unsettled: journal.isUnsettled || journal.unknownCommands.length > 0,
      offline: this.offline,
    }
    if (!shallow(next, this.state.getState())) this.state.setState(next, true)
  }
}
