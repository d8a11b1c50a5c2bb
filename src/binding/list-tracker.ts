import { shallow } from 'zustand/vanilla/shallow'
import type { DataRow } from '../data/contract.js'
import { type DataRowView, filtersOf, isLinked, type ListChange, sameLink } from '../views/contract.js'
import type { BoundList } from './bound-list.js'
import type { CurrencyManager } from './currency-manager.js'
import { Cursor } from './cursor.js'
import { sourcesOn } from './pending-edits.js'
import { RowEdit } from './row-edit.js'
import { SourceEditor } from './source-editor.js'

/**
 * Keeps a binding source's position, edit and details in step with its list and its master.
 *
 * It listens only while it is retained. A source that React made in a render that was thrown away, or whose
 * component has gone, therefore leaves nothing behind.
 */
export class ListTracker {
  readonly details = new Set<ListTracker>()
  /** The first of these hears of each error that there is no caller to throw at. */
  readonly errorSinks = new Set<(error: unknown) => void>()
  /** A current row that a change takes out of the filter stays until the source moves, if one of these wants that. */
  readonly keepers = new Set<(row: DataRow) => boolean>()
  private kept: DataRow | undefined
  /** What the list was filtered by at the last `sync`. */
  private filters: unknown[] = []
  private opened: BoundList | undefined
  private readonly cursor = new Cursor()
  private rowEdit: RowEdit | undefined
  private masterRow: DataRow | undefined
  /** Edits that could not be committed when their row left a list that cannot hold it. Each is there again when its row is. */
  private readonly parked = new Map<DataRowView, RowEdit>()
  private readonly editor: SourceEditor
  private announced = { position: -1, item: undefined as DataRowView | undefined, wasDirty: false }
  private users = 0
  private depth = 0
  private syncing = false
  private holding = false
  private disconnect: (() => void) | undefined

  constructor(readonly source: CurrencyManager) {
    this.editor = new SourceEditor(source)
  }

  get list(): BoundList {
    if (!this.opened) this.open(this.source.openList())
    return this.opened!
  }

  get edit(): RowEdit | undefined {
    void this.list
    return this.rowEdit
  }

  /** The current row's edit, and those that were refused as their rows left the list. */
  get edits(): RowEdit[] {
    for (const [item, edit] of this.parked)
      if (!item.row.hasVersion('current') || !edit.isDirty) this.parked.delete(item)
    return [...this.parked.values(), ...(this.rowEdit ? [this.rowEdit] : [])]
  }

  /** A save must not pass over an edit because its row is out of sight. */
  commitParked(): void {
    for (const edit of this.edits) if (edit !== this.rowEdit) edit.commit()
  }

  locate(): number {
    return this.cursor.locate(this.list.view)
  }

  /** Keeps the source listening until the result is called. */
  retain(): () => void {
    void this.list
    if (this.users++ === 0) this.connect()
    let released = false
    return () => {
      if (!released && --this.users === 0) this.disconnect?.()
      released = true
    }
  }

  /** Switches to another list. The row at `position` becomes current. */
  replace(list: BoundList, position: number): void {
    this.disconnect?.()
    this.open(list, position)
    if (this.users > 0) this.connect()
  }

  act<Result>(action: () => Result): Result {
    const { log } = this.list.view.table.core
    log.refuseRunaway()
    const release = this.retain()
    try {
      return log.batch(() => {
        this.sync()
        this.depth++
        try {
          return action()
        } catch (error) {
          if (this.depth === 1) this.reportError(error)
          throw error
        } finally {
          this.depth--
          this.sync()
        }
      })
    } finally {
      release()
    }
  }

  moveTo(position: number): void {
    this.cursor.place(this.list.view, position)
  }

  /** Commits the details, which may be tied to this row's old key, and then the row. */
  commit(): void {
    for (const detail of this.details) if (detail.hasEdit) detail.act(() => detail.commit())
    this.commitRow()
  }

  /** Commits the edits of some rows, here and in the details, and leaves the others open. */
  commitOnly(isWanted: (row: DataRow) => boolean): void {
    this.act(() => {
      for (const detail of this.details) detail.commitOnly(isWanted)
      for (const edit of this.edits.filter(({ item }) => isWanted(item.row))) {
        if (edit === this.rowEdit) this.commitRow()
        else edit.commit()
      }
    })
  }

  /** Commits the masters' rows, from the top down, so that a new detail has a parent to point at. */
  commitMasters(): void {
    const master = this.list.master?.tracker
    master?.commitMasters()
    if (master?.rowEdit?.isDirty) master.act(() => master.commit())
  }

  /** Whether this source or one of its details has an open edit. */
  get hasEdit(): boolean {
    const { rowEdit } = this
    if (rowEdit?.begun || rowEdit?.isDirty) return true
    return this.details.size > 0 && [...this.details].some((detail) => detail.hasEdit)
  }

  /** Whether another source has written to the current row's proposed version. */
  get isRowShared(): boolean {
    const row = this.rowEdit?.item.row
    if (!row?.hasVersion('proposed')) return false
    return sourcesOn(row.table.core).some(
      ({ edit }) => edit !== this.rowEdit && edit?.item.row === row && edit.written.size > 0,
    )
  }

  private commitRow(): void {
    const { rowEdit: edit, masterRow, list } = this
    const joins = edit?.item.isNew && masterRow
    edit?.commit(() => joins && list.include?.(masterRow, edit.item.row))
    if (joins) this.followMaster()
  }

  private open(list: BoundList, position = 0): void {
    this.opened = list
    this.kept = undefined
    if (!list.borrowed) list.view.setAttached(false)
    this.masterRow = list.master?.current?.row
    this.followMaster()
    this.cursor.place(list.view, position)
    if (this.rowEdit) return
    this.rowEdit = this.newEdit()
    Object.assign(this.announced, { position: this.cursor.position, item: this.cursor.item })
  }

  private connect(): void {
    const list = this.list
    const { view, master } = list
    const { core } = view.table
    const stops = [
      master?.tracker.retain(),
      core.subscribers.on('operationEnded', () => this.depth === 0 && this.sync()),
      core.subscribers.on('settled', () => core.log.afterBatch(this.publish)),
    ]
    const setListening = (listening: boolean): void => {
      const change = listening ? 'add' : 'delete'
      if (!list.borrowed) view.setAttached(listening)
      view.followers[change](this.listChanged)
      master?.tracker.details[change](this)
      core.editors[change](this.editor)
      list.setActive?.(listening, () => this.progressed())
    }
    setListening(true)
    this.disconnect = () => {
      this.disconnect = undefined
      setListening(false)
      for (const stop of stops) stop?.()
    }
    core.log.batch(() => this.sync())
  }

  private progressed(): void {
    const { view, progress } = this.list
    view.table.core.log.batch(() => {
      if (progress?.error !== undefined) this.reportStray(progress.error)
      this.sync()
    })
  }

  private readonly listChanged = (change: ListChange): void => {
    const { log } = this.list.view.table.core
    this.cursor.follow(change)
    log.afterBatch(this.publish)
    // The view's indexes are not a remote list's positions.
    const told: ListChange = this.list.remote ? { type: 'reset' } : change
    if (this.source.events.has('listChanged')) log.soon(() => this.source.emit('listChanged', told))
  }

  private readonly publish = (): void => {
    const { log } = this.list.view.table.core
    this.source.publisher.publish(log.report)
    this.list.view.table.core.set.journal.keeper?.changed()
    // Whoever counts unsaved rows subscribes to the data set, which does not see typed text.
    const isDirty = this.rowEdit?.isDirty ?? false
    if (isDirty !== this.announced.wasDirty) log.touch()
    this.announced.wasDirty = isDirty
  }

  /** Catches up with the master and the list, and tells details and listeners. It runs inside a batch. */
  private sync(): void {
    if (this.syncing) return
    this.holdRefusedRow()
    const { cursor, list, source } = this
    const previous = this.rowEdit
    const { log } = list.view.table.core
    if (log.inOperation) log.record(this.mark())
    this.syncing = true
    try {
      previous?.catchUp()
      source.catchUp()
      const masterRow = list.master?.current?.row
      const masterMoved = masterRow !== this.masterRow
      if (masterMoved) this.abandonEdit(this.masterRow?.hasVersion('default') ?? false)
      this.masterRow = masterRow
      this.filters = filtersOf(list.view)
      this.followMaster()
      cursor.place(list.view, masterMoved ? 0 : cursor.locate(list.view))
      if (cursor.item !== previous?.item) {
        if (!masterMoved) this.abandonEdit(true)
        cursor.place(list.view, cursor.locate(list.view))
        this.rowEdit = this.newEdit()
      }
    } finally {
      this.syncing = false
    }
    for (const detail of this.details) detail.list.view.table.core.log.batch(() => detail.sync())
    log.afterBatch(this.publish)
    // Finding a remote list's position costs a pass over its loaded rows, so that waits for the outermost call.
    if (!source.isBindingSuspended && !(list.remote && this.depth > 0)) this.announce()
  }

  /**
   * When a change from elsewhere takes the current row out of the list, its edit and its details' are committed.
   * If one is refused the row stays until that edit ends, so that it is still in sight and a save waits for it.
   */
  private holdRefusedRow(): void {
    const { view, master } = this.list
    master?.tracker.holdRefusedRow()
    this.keepCurrentRow()
    if (this.holding || this.syncing || this.depth > 0 || !(view.settings.held || this.hasEdit)) return
    const item = this.rowEdit?.item
    const isAtStake = (): boolean =>
      this.hasEdit && Boolean(item?.row.hasVersion('current')) && master?.current?.row === this.masterRow
    this.holding = true
    try {
      // The row has not left if the list is only behind on its master's key.
      if (isAtStake()) this.followMaster()
      if (isAtStake() && view.indexOf(item!) < 0) {
        view.configure({ held: item!.row })
        this.commit()
      }
    } catch (error) {
      this.reportStray(error)
    }
    const releases =
      view.settings.held !== null && view.settings.held === item?.row && !this.kept && !isAtStake()
    if (releases) view.configure({ held: null })
    if (releases) this.sync()
    this.holding = false
  }

  private keepCurrentRow(): void {
    if (this.holding || this.syncing || (!this.kept && this.keepers.size === 0)) return
    const { view, master, borrowed, remote } = this.list
    const row = this.cursor.item?.row
    const mayStay =
      row !== undefined &&
      row.hasVersion('current') &&
      !borrowed &&
      !remote &&
      master?.current?.row === this.masterRow &&
      shallow(filtersOf(view), this.filters) &&
      isLinked(view, row)
    const stays =
      mayStay &&
      (row === this.kept || (view.indexOf(row) < 0 && [...this.keepers].some((wants) => wants(row))))
    if ((stays ? row : undefined) === this.kept) return
    this.kept = stays ? row : undefined
    this.holding = true
    try {
      view.configure({ held: this.kept ?? null })
    } finally {
      this.holding = false
    }
  }

  /** A listener may move again, so each event says where the cursor is by then. */
  private announce(): void {
    const { announced, cursor, source } = this
    if (announced.item !== cursor.item)
      source.emit('currentChanged', { current: (announced.item = cursor.item) })
    const position = source.positionOf(cursor.position)
    if (announced.position !== position)
      source.emit('positionChanged', { position: (announced.position = position) })
  }

  /** The result puts the position and the typing back, for when a transaction puts the rows back. */
  private mark(): () => void {
    const { opened, rowEdit, masterRow, cursor } = this
    const { item, position } = cursor
    const restoreEdit = rowEdit?.mark()
    return () => {
      restoreEdit?.()
      if (this.opened !== opened) return
      Object.assign(this, { rowEdit, masterRow })
      Object.assign(cursor, { item, position })
    }
  }

  private followMaster(): void {
    const { view, linkFor, follow } = this.list
    follow?.(this.masterRow)
    const link = linkFor?.(this.masterRow)
    const before = view.settings.link
    if (!link || (sameLink(link, before) && Boolean(link.newKey) === Boolean(before?.newKey))) return
    view.relink(link)
    // A save may have given the master its real key while a new detail was being typed.
    link.newKey?.forEach((value, i) => view.pendingRow?.set(link.key.columns[i]!, value))
  }

  /** The row is no longer current, although nobody moved. What was typed into it is committed if it can be. */
  private abandonEdit(worthKeeping: boolean): void {
    const edit = this.rowEdit
    if (!edit) return
    try {
      if (worthKeeping && (edit.isDirty || edit.begun) && edit.item.row.hasVersion('default'))
        this.commitRow()
    } catch (error) {
      this.reportStray(error)
      if (!edit.item.isNew) return void this.parked.set(edit.item, edit)
    }
    edit.abandon()
  }

  private newEdit(): RowEdit | undefined {
    const { item } = this.cursor
    if (!item) return undefined
    const parked = this.parked.get(item)
    this.parked.delete(item)
    parked?.catchUp()
    return (
      parked ??
      new RowEdit(item, ({ name }, error) => this.source.emit('bindingComplete', { column: name, error }))
    )
  }

  private reportStray(error: unknown): void {
    const [sink] = this.errorSinks
    this.reportError(error)
    sink?.(error)
  }

  private reportError(error: unknown): void {
    this.source.emit('dataError', { error, errors: this.rowEdit?.errors ?? [] })
  }
}
