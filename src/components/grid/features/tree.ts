import { shallow } from 'zustand/vanilla/shallow'
import { shownValue } from '../../../binding/contract.js'
import {
  type DataColumn,
  type DataRelation,
  type DataRow,
  type KeyValue,
  parentOf,
} from '../../../data/contract.js'
import { entryOf } from '../../../values/contract.js'
import { filtersOf, type ListChange } from '../../../views/contract.js'
import type { MenuItem } from '../../parts/menu.js'
import type { PlacedColumn } from '../columns/column-layout.js'
import type { Parts } from '../grid-parts.js'
import type { ByColumn } from '../grid-state.js'
import type { Key } from '../interaction/keys.js'
import { isShortcut } from '../interaction/shortcuts.js'
import { LocalRows } from '../rows/local-rows.js'
import { committedCount, type RowOrder } from '../rows/row-model.js'
import { createTotal, type GridTotal, type RunningTotal } from '../rows/total.js'
import type { Feature } from './features.js'
import { type Forest, growForest, openRows } from './forest.js'
import { ancestorsOfMatches, refuseCycles } from './tree-rules.js'

const ADD_CHILD = 'Insert'

/** A row's place in its tree. */
export interface TreeNode {
  readonly level: number
  /** Undefined for a row with no children. */
  readonly expanded: boolean | undefined
  readonly position: number
  readonly siblings: number
  /** Over the row and all below it. */
  readonly totals: ByColumn
}

/** Which branches are closed: all or none, apart from those in `toggled`. */
interface Folding {
  readonly isClosed: boolean
  readonly toggled: Set<DataRow>
}

const unfolded = (): Folding => ({ isClosed: false, toggled: new Set() })

class TreeRows extends LocalRows {
  constructor(
    private readonly tree: Tree,
    ...rest: ConstructorParameters<typeof LocalRows>
  ) {
    super(...rest)
  }

  override get order(): RowOrder {
    const { shown, places } = this.tree.open
    return {
      hasPending: true,
      outline: { groups: [], depth: 0, lineCount: shown.length },
      at: (place) => ({ kind: 'row', index: shown[place]! }),
      placeOf: (index) => places[index] ?? -1,
      isHidden: (index) => shown[places[index]!] !== index,
    }
  }

  override expandTo(index: number): void {
    this.tree.expandTo(index)
  }
}

/** Shows a view's rows under their parents. A row whose parent is not in the view is a root. */
export class Tree implements Feature {
  private relation!: DataRelation
  private grown: { forest: Forest; keys: KeyValue[]; links: KeyValue[] } | undefined
  private opened: (ReturnType<typeof openRows> & { closed: Uint8Array }) | undefined
  /** A new filter opens every branch, and lifting it brings back those that were open before. */
  private foldings = { plain: unfolded(), filtered: unfolded() }
  private isFiltered = false
  /** A tree opens on its top row, and not on whichever the source has first. */
  private hasOpened = false
  private seen: { asked?: unknown[]; matched?: unknown[] } = {}
  private totals = { revision: -1, kept: new Map<string, RunningTotal>() }

  constructor(private readonly grid: Parts<'table' | 'active' | 'editing'>) {}

  follow(): () => void {
    const { table } = this.grid
    const { source } = table
    const { view } = source
    this.relation = table.treeRelation!
    this.seen = {}
    this.forget()
    table.arrange = (summary) => new TreeRows(this, source, summary)
    view.followers.add(this.listChanged)
    const stop = refuseCycles(this.relation, () => table.strings.gridCycle)
    return () => {
      stop()
      view.followers.delete(this.listChanged)
      table.arrange = undefined
      if (view.settings.spared) view.configure({ spared: null })
    }
  }

  sync(): void {
    const { source } = this.grid.table
    const { view } = source
    const { rowFilter, extraFilters, spared, link } = view.settings
    // A filter function that is written inline is another at each render.
    const asked = [typeof rowFilter === 'function' || rowFilter, extraFilters]
    const matched = [...filtersOf(view), link, view.table.core.revision]
    if (!shallow(asked, this.seen.asked)) {
      this.isFiltered = rowFilter !== '' || extraFilters.length > 0
      this.foldings.filtered = unfolded()
      this.opened = undefined
    }
    if (!shallow(matched, this.seen.matched)) {
      const wanted = this.isFiltered ? ancestorsOfMatches(view, this.relation) : new Set<number>()
      if (wanted.size !== (spared?.size ?? 0) || [...wanted].some((slot) => !spared!.has(slot)))
        view.configure({ spared: wanted.size > 0 ? wanted : null })
    }
    this.seen = { asked, matched }
    const [top] = this.forest.order
    if (!this.hasOpened && source.position === 0 && top && !source.tracker.hasEdit) source.moveTo(top)
    this.hasOpened ||= top !== undefined
    // Keys go to the current row, so it is never out of sight.
    this.expandTo(source.position)
  }

  key(press: Key): boolean {
    const isMine = isShortcut(ADD_CHILD, press) && this.canAddChild
    if (isMine) this.addChild()
    return isMine
  }

  menu(): MenuItem[] {
    const { strings } = this.grid.table
    const adding = { label: strings.gridAddChild, shortcut: ADD_CHILD, run: () => this.addChild() }
    return [
      ...(this.canAddChild ? [adding] : []),
      { label: strings.gridExpandTree, run: () => this.foldAll(false) },
      { label: strings.gridCollapseTree, run: () => this.foldAll(true) },
    ]
  }

  /** The column that shows the levels: the first of text, if that is one of the first two. */
  get column(): number {
    const bound = this.grid.table.placed.filter(({ column }) => column.data)
    return (bound.slice(0, 2).find(({ column }) => column.isText) ?? bound[0])?.index ?? 0
  }

  get forest(): Forest {
    if (this.grown) return this.grown.forest
    const { view } = this.grid.table.source
    const { parentKey, childKey } = this.relation
    const records = view.records()
    const keys = Array.from(records, (record) => parentKey.of(record))
    const links = Array.from(records, (record) => childKey.of(record))
    const indexes = new Map<KeyValue, number>()
    keys.forEach((key, index) => key !== null && indexes.set(key, index))
    const parents = new Int32Array(view.count).fill(-1)
    links.forEach((link, index) => (parents[index] = indexes.get(link) ?? -1))
    const parentOfNew = view.pendingRow && parentOf(view.pendingRow, this.relation, 'current')
    if (parentOfNew) parents[records.length] = view.indexOf(parentOfNew)
    return (this.grown = { forest: growForest(parents), keys, links }).forest
  }

  get open(): NonNullable<Tree['opened']> {
    if (this.opened) return this.opened
    const { view } = this.grid.table.source
    const { isClosed, toggled } = this.folding
    const closed = new Uint8Array(view.count).fill(Number(isClosed))
    for (const row of toggled) closed[view.indexOf(row)] = Number(!isClosed)
    return (this.opened = { ...openRows(this.forest, closed), closed })
  }

  parentOf(index: number): number {
    return this.forest.parents[index] ?? -1
  }

  /** The index of the sibling before or after a row, or -1. */
  siblingOf(index: number, by: 1 | -1): number {
    const { parents, order, ranks, sizes, levels } = this.forest
    let other = order[ranks[index]! + (by === 1 ? sizes[index]! : -1)] ?? -1
    while (other >= 0 && levels[other]! > levels[index]!) other = parents[other]!
    return other >= 0 && parents[other] === parents[index] ? other : -1
  }

  nodeAt(index: number, columns: readonly PlacedColumn[]): TreeNode {
    const { levels, sizes, positions, parents, childCounts } = this.forest
    const isBranch = sizes[index]! > 1
    const totals: Record<number, string> = {}
    for (const { column, index: place } of isBranch ? columns : []) {
      const { data, style } = column
      if (!style.total || !data) continue
      const isKnown = !this.grid.table.rows.lacksRows && this.grid.table.summary.isComplete(data)
      if (isKnown) totals[place] = column.totalTextOf(this.totalOf(index, style.total, data))
    }
    return {
      level: levels[index]!,
      expanded: isBranch ? !this.open.closed[index] : undefined,
      position: positions[index]!,
      siblings: childCounts[parents[index]! + 1]!,
      totals,
    }
  }

  /** Tells whether that changed anything. */
  setExpanded(index: number, wanted = Boolean(this.open.closed[index])): boolean {
    if (this.forest.sizes[index] === 1 || wanted === !this.open.closed[index]) return false
    this.toggle(index)
    this.linesMoved()
    return true
  }

  expandTo(index: number): void {
    const { closed, shown, places } = this.open
    if (index < 0 || shown[places[index]!] === index) return
    for (let at = this.parentOf(index); at >= 0; at = this.parentOf(at)) if (closed[at]) this.toggle(at)
    this.linesMoved()
  }

  private get folding(): Folding {
    return this.foldings[this.isFiltered ? 'filtered' : 'plain']
  }

  private toggle(index: number): void {
    const { row } = this.grid.table.source.at(index)!
    if (!this.folding.toggled.delete(row)) this.folding.toggled.add(row)
  }

  private foldAll(isClosed: boolean): void {
    const { table, active } = this.grid
    let root = table.source.position
    while (this.parentOf(root) >= 0) root = this.parentOf(root)
    if (isClosed && !active.moveTo(table.lines.ofRow(root))) return
    this.foldings[this.isFiltered ? 'filtered' : 'plain'] = { isClosed, toggled: new Set() }
    this.linesMoved()
    active.reveal()
  }

  private get canAddChild(): boolean {
    return this.grid.table.canAdd && this.grid.active.item !== undefined
  }

  private addChild(): void {
    const { table, active, editing } = this.grid
    const { row } = active.item!
    const { parentColumns, childColumns } = this.relation
    table.source.endEdit()
    table.source.addNew(
      Object.fromEntries(childColumns.map(({ name }, i) => [name, row.get(parentColumns[i]!)])),
    )
    editing.enterForEntry()
  }

  /** It counts the current row's open edit, as the footer does. */
  private totalOf(index: number, kind: GridTotal, column: DataColumn): unknown {
    const { source } = this.grid.table
    const { view, position, current } = source
    const { order, ranks, sizes } = this.forest
    const { revision } = view.table.core
    const [start, end, committed] = [ranks[index]!, ranks[index]! + sizes[index]!, committedCount(source)]
    if (this.totals.revision !== revision) this.totals = { revision, kept: new Map() }
    const total = entryOf(this.totals.kept, `${index} ${kind} ${column.name}`, () => {
      const made = createTotal(kind, column)
      for (const row of order.subarray(start, end)) if (row < committed) made.change(view.recordAt(row), 1)
      return made
    })
    if (!current || ranks[position]! < start || ranks[position]! >= end) return total.result()
    return total.result([
      current.isNew ? null : column.store.get(view.recordAt(position)),
      shownValue(current, column),
    ])
  }

  private forget(): void {
    this.grown = this.opened = undefined
    this.totals.kept.clear()
  }

  private linesMoved(): void {
    this.opened = undefined
    this.grid.table.revision++
    this.grid.active.selection = undefined
  }

  /** An edit that leaves a row's keys alone costs no pass over the rows. */
  private readonly listChanged = (change: ListChange): void => {
    const { grown, relation } = this
    if (grown && change.type === 'itemChanged') {
      const { index } = change
      if (index >= grown.keys.length) return
      const record = this.grid.table.source.view.recordAt(index)
      if (
        relation.parentKey.of(record) === grown.keys[index] &&
        relation.childKey.of(record) === grown.links[index]
      )
        return
    }
    this.forget()
    this.linesMoved()
  }
}
