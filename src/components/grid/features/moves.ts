import { errorText } from '../../../react/contract.js'
import type { DataRowView } from '../../../views/contract.js'
import type { MenuItem } from '../../parts/menu.js'
import { rowIdentity } from '../../parts/row-name.js'
import { ownElements } from '../dom/cells.js'
import { drag, lineAt, type Point } from '../dom/drags.js'
import type { Parts } from '../grid-parts.js'
import type { Key } from '../interaction/keys.js'
import { Refusal } from '../interaction/refusals.js'
import { isShortcut } from '../interaction/shortcuts.js'
import type { Feature } from './features.js'
import { type Destination, directionOf, nextNumber, placeRow } from './place-row.js'

type Grid = Parts<'table' | 'active' | 'editing' | 'refusals' | 'features' | 'run' | 'update'>
type Side = Destination['side']

interface Step {
  readonly label: string
  readonly arrow: string
  readonly side: Side
  /** The index of the row to go by, or -1 where the step leads nowhere. */
  readonly target: number
}

/** Moves a row among its siblings, or in a tree to another parent: by key, by menu or by dragging. */
export class Moves implements Feature {
  constructor(private readonly grid: Grid) {}

  /** A new row comes last. */
  follow(): () => void {
    const { table } = this.grid
    return table.source.on('addingNew', ({ values }) => {
      const column = table.orderColumn
      if (column && !column.autoIncrement && !Object.hasOwn(values, column.name))
        Object.assign(values, { [column.name]: nextNumber(table.source, column) })
    })
  }

  key(press: Key): boolean {
    const step =
      press.alt && press.shift && this.steps.find(({ arrow }) => isShortcut(`Alt+Shift+${arrow}`, press))
    if (step) this.take(step)
    return Boolean(step)
  }

  menu(): MenuItem[] {
    return this.steps.map((step) => ({
      label: step.label,
      shortcut: `Alt+Shift+${step.arrow}`,
      disabled: step.target < 0,
      run: () => this.take(step),
    }))
  }

  /** Over a tree's cells, the middle of a row makes it the parent. Anywhere else the row goes beside it. */
  drag(element: HTMLElement, from: Point, line: number): void {
    const { grid } = this
    const { table } = grid
    const item = this.itemAt(line)
    if (!item || !table.hasGrips || !grid.editing.allows(item)) return
    let drop: { side: Side; target: DataRowView; row: HTMLElement } | undefined
    const move = (to: Point): void => {
      const over = Math.min(lineAt(element, table, to), table.lines.lastFilled)
      grid.update(() => table.viewport.revealLine(over))
      const [target, [row]] = [this.itemAt(over), ownElements(element, `[data-line="${over}"]`)]
      delete drop?.row.dataset.drop
      drop = undefined
      if (!target || !row || target === item) return
      const { top, height } = row.getBoundingClientRect()
      const lead = row.firstElementChild!.getBoundingClientRect()
      const part = (to.clientY - top) / height
      const isNesting = table.treeRelation && (to.clientX < lead.left || to.clientX > lead.right)
      const middle = isNesting ? 'under' : over < line ? 'before' : 'after'
      drop = { target, row, side: part < 0.25 ? 'before' : part > 0.75 ? 'after' : middle }
      row.dataset.drop = drop.side
    }
    drag(element, from, move, (completed) => {
      delete drop?.row.dataset.drop
      if (completed && drop) grid.run(() => this.move(item, drop!.side, drop!.target))
    })
  }

  private itemAt(line: number): DataRowView | undefined {
    const { lines, source } = this.grid.table
    const found = lines.at(line)
    return found?.kind === 'row' ? source.at(found.index) : undefined
  }

  private get steps(): Step[] {
    const { table, active, editing, features } = this.grid
    const { source, strings } = table
    const { position } = source
    const { tree } = features.running
    if (!active.item || !editing.allows(active.item)) return []
    const sibling = (by: 1 | -1): number =>
      tree?.siblingOf(position, by) ?? (position + by < source.count ? position + by : -1)
    const steps: (Step[] | undefined)[] = [
      table.orderColumn && [
        { label: strings.gridMoveUp, arrow: 'ArrowUp', side: 'before', target: sibling(-1) },
        { label: strings.gridMoveDown, arrow: 'ArrowDown', side: 'after', target: sibling(1) },
      ],
      tree && [
        { label: strings.gridIndent, arrow: 'ArrowRight', side: 'under', target: sibling(-1) },
        { label: strings.gridOutdent, arrow: 'ArrowLeft', side: 'after', target: tree.parentOf(position) },
      ],
    ]
    return steps.flatMap((each) => each ?? [])
  }

  private take({ side, target, arrow }: Step): void {
    const { table, active } = this.grid
    if (target >= 0) this.move(active.item!, side, table.source.at(target)!, arrow === 'ArrowLeft')
  }

  /** With `isOutdent` the new parent is what matters, so any sort will do. */
  private move(item: DataRowView, side: Side, target: DataRowView, isOutdent = false): void {
    const { table, active, editing, refusals } = this.grid
    const { source, strings, orderColumn, treeRelation } = table
    if (!editing.close()) return
    source.endEdit()
    const [index, other] = [source.indexOf(item), source.indexOf(target)]
    if (index < 0 || other < 0) return
    const direction = orderColumn && directionOf(source, orderColumn)
    const groupOf = (at: number): unknown => {
      const line = table.lines.at(table.lines.ofRow(at))
      return line && 'group' in line && line.group?.path
    }
    if (side !== 'under' && !isOutdent && !direction)
      throw new Refusal(
        strings.gridNotMoved(strings.gridSortedOtherwise(refusals.captionOf(orderColumn!.name))),
      )
    if (groupOf(index) !== groupOf(other)) throw new Refusal(strings.gridNotMoved(strings.gridOtherGroup))
    const rising = direction === -1 && side !== 'under' ? (side === 'before' ? 'after' : 'before') : side
    try {
      placeRow(source, item.row, { side: rising, target: target.row }, treeRelation, orderColumn)
    } catch (cause) {
      throw new Refusal(strings.gridNotMoved(errorText(cause, strings)), { cause })
    }
    if (source.indexOf(item) >= 0) source.moveTo(source.indexOf(item))
    active.settleOn('current')
    active.reveal()
    const names = [item, target].map(({ row }) => rowIdentity(row, table.options.wording)) as [string, string]
    const word = {
      before: strings.gridMovedBefore,
      after: strings.gridMovedAfter,
      under: strings.gridMovedUnder,
    }[side]
    refusals.say({ text: word(...names), tone: 'done' })
  }
}
