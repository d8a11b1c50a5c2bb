import type { PlacedColumn } from '../columns/column-layout.js'
import type { TextRuler } from '../columns/column-needs.js'
import { ScrollMap, type TallLine } from './scroll-map.js'

/** Lines and pixels drawn beyond each edge, so that a slow frame shows no gap. */
const SPARE_LINES = 3
const SPARE_WIDTH = 200
/** More than about a hundred pages would keep a browser busy for many seconds. */
const MOST_PRINTED_LINES = 5000

/** A scroll of more than this many screens is a jump, after which no row is expected to be where it was. */
const JUMP_SCREENS = 3

export interface Measures {
  readonly width: number
  /** The height left for lines, between the header and the footer. */
  readonly height: number
  readonly rowHeight: number
  readonly ruler?: TextRuler | undefined
}

/** What part of the grid is in view. It outlives the element, which lets drill-down come back to the same place. */
export class Viewport {
  /** Where the element is scrolled to. `left` is the distance from the start, in either direction of writing. */
  top = 0
  left = 0
  /** Rises each time the element must be scrolled to `top` and `left`. */
  requests = 0
  isPrinting = false
  private offset = 0
  /** The line that was last brought into view, until something else scrolls. */
  private revealed: number | undefined
  /** The line to bring into view once there is a real height to go by. Null from then on. */
  private awaitedLine: number | null = -1

  constructor(
    public measures: Measures,
    /** `flows` means that a line's height is a guess until it has been drawn. */
    private readonly content: () => { count: number; tall: readonly TallLine[]; flows?: boolean },
  ) {}

  get map(): ScrollMap {
    const { count, tall } = this.content()
    return new ScrollMap(count, this.measures.rowHeight, this.measures.height, tall)
  }

  get pageSize(): number {
    const { height, rowHeight } = this.measures
    return Math.max(
      1,
      this.content().flows ? this.lineAt(height) - this.lineAt(0) - 1 : Math.floor(height / rowHeight),
    )
  }

  measure(measures: Measures): void {
    const { awaitedLine } = this
    this.measures = measures
    this.awaitedLine = null
    if (awaitedLine !== null) this.revealLine(awaitedLine)
  }

  /** The element is not where it was asked to be. */
  askAgain(): void {
    this.requests++
  }

  setPrinting(isPrinting: boolean): void {
    this.isPrinting = isPrinting
    this.askAgain()
  }

  /** Tells whether that is news, which the echo of our own scrolling is not. */
  scrolled(top: number, left: number): boolean {
    if (top === this.top && left === this.left) return false
    this.left = left
    // That echo must not round away an offset that lies between two scroll positions.
    if (Math.abs(top - this.top) >= 1) {
      this.offset = this.offsetAfter(top)
      this.revealed = undefined
    }
    this.top = top
    return true
  }

  /**
   * Keeps a line where it is on the screen while `change` gives lines other heights. Without one, that is the first in
   * view. Setting the scrollbar would cut short a scroll that is under way, so it is left out of step until `settle`.
   */
  reflow(anchor: number | undefined, change: () => void): void {
    const before = this.map
    const offset = before.clamp(this.offset)
    const line = anchor ?? before.lineAt(offset)
    const staysAtEnd = anchor === undefined && offset >= before.total - before.viewport - 1
    change()
    const { map, revealed } = this
    this.offset = offset && map.clamp(staysAtEnd ? Infinity : offset + map.topOf(line) - before.topOf(line))
    const room = Math.min(
      this.offset,
      this.top,
      map.total - this.offset - map.viewport,
      map.height - this.top - map.viewport,
    )
    if (anchor === undefined || room < JUMP_SCREENS * map.viewport) this.settle()
    if (revealed !== undefined) this.revealLine(revealed)
  }

  /** Puts the scrollbar where the lines in view are. */
  settle(): void {
    if (Math.abs(this.map.toScrollTop(this.offset) - this.top) >= 1) this.scrollTo(this.offset)
  }

  scrollTo(offset: number): void {
    const { map } = this
    this.offset = map.clamp(offset)
    this.top = map.toScrollTop(this.offset)
    this.revealed = undefined
    this.requests++
  }

  /** Tells whether there was any further to go. */
  scrollBy(pixels: number): boolean {
    const from = this.map.clamp(this.offset)
    this.scrollTo(from + pixels)
    return this.offset !== from
  }

  revealLine(line: number): void {
    const { map } = this
    if (this.awaitedLine !== null) this.awaitedLine = line
    const offset = line < 0 || line >= map.count ? this.offset : map.reveal(line, map.clamp(this.offset))
    if (offset !== this.offset) this.scrollTo(offset)
    this.revealed = line
  }

  revealColumn(columns: readonly PlacedColumn[], index: number): void {
    const placed = columns[index]
    if (!placed || placed.pinned) return
    const covered = columns.find(({ pinned }) => !pinned)!.start
    const coveredAtEnd = columns.reduce((sum, { pinned, width }) => sum + (pinned === 'end' ? width : 0), 0)
    const least = placed.start + placed.width + coveredAtEnd - this.measures.width
    const left = Math.min(placed.start - covered, Math.max(this.left, least))
    if (left === this.left) return
    this.left = left
    this.requests++
  }

  /** The lines to draw, and how far down their element the first one goes. */
  lineWindow(): { first: number; last: number; shift: number; height: number; isScaled: boolean } {
    const { map } = this
    if (this.isPrinting)
      return {
        first: 0,
        last: Math.min(map.count, MOST_PRINTED_LINES) - 1,
        shift: 0,
        height: map.height,
        isScaled: map.isScaled,
      }
    const offset = map.clamp(this.offset)
    const first = Math.max(0, map.lineAt(offset) - SPARE_LINES)
    const last = Math.min(map.count - 1, map.lineAt(offset + map.viewport) + SPARE_LINES)
    const top = Math.max(0, Math.min(this.top, map.height - map.viewport))
    const lag = map.isScaled || this.content().flows ? top - offset : 0
    return { first, last, shift: map.topOf(first) + lag, height: map.height, isScaled: map.isScaled }
  }

  /** The columns to draw. A grid that is little wider than its element draws them all. */
  columnWindow(columns: readonly PlacedColumn[], active: number): PlacedColumn[] {
    const { width: available } = this.measures
    return columns.filter(
      ({ start, width, pinned, index }) =>
        columns.length <= 20 ||
        this.isPrinting ||
        pinned ||
        index === active ||
        (start + width > this.left - SPARE_WIDTH && start < this.left + available + SPARE_WIDTH),
    )
  }

  /** The line at a distance below the header. */
  lineAt(y: number): number {
    const { map } = this
    return map.lineAt(map.clamp(this.offset) + y)
  }

  private offsetAfter(top: number): number {
    const { map } = this
    const step = top - this.top
    const isAtEdge = top <= 0 || top >= map.height - map.viewport - 1
    const isStep = this.content().flows && !isAtEdge && Math.abs(step) <= JUMP_SCREENS * map.viewport
    return isStep ? map.clamp(this.offset + step) : map.toOffset(top)
  }
}
