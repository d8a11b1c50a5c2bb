/** Browsers cap an element's height, some at about 8 million pixels. */
const MAX_HEIGHT = 4_000_000

export interface TallLine {
  readonly line: number
  readonly height: number
}

/**
 * Where lines are, in pixels. An *offset* is a distance into all the lines at their true heights. Where that is more
 * than a browser can scroll, the scrollbar stands for it in proportion.
 */
export class ScrollMap {
  /** The true height of all lines. */
  readonly total: number
  /** The height of the element that holds them. */
  readonly height: number

  /** `tall` lists the lines that have a height of their own, in order. */
  constructor(
    readonly count: number,
    readonly rowHeight: number,
    readonly viewport: number,
    private readonly tall: readonly TallLine[] = [],
  ) {
    this.total = this.topOf(count)
    this.height = Math.min(this.total, MAX_HEIGHT)
  }

  get isScaled(): boolean {
    return this.total > this.height
  }

  topOf(line: number): number {
    let top = line * this.rowHeight
    for (const other of this.tall) if (other.line < line) top += other.height - this.rowHeight
    return top
  }

  lineAt(offset: number): number {
    let extra = 0
    for (const { line, height } of this.tall) {
      const top = line * this.rowHeight + extra
      if (offset < top || line >= this.count) break
      if (offset < top + height) return line
      extra += height - this.rowHeight
    }
    return Math.max(0, Math.min(Math.floor((offset - extra) / this.rowHeight), this.count - 1))
  }

  clamp(offset: number): number {
    return Math.max(0, Math.min(offset, this.total - this.viewport))
  }

  toOffset(scrollTop: number): number {
    // A zoomed page stops a fraction of a pixel short of its end.
    const atEnd = this.isScaled && scrollTop >= this.height - this.viewport - 1
    return this.clamp(atEnd ? Infinity : scrollTop * this.ratio)
  }

  toScrollTop(offset: number): number {
    return this.isScaled ? Math.round(offset / this.ratio) : offset
  }

  /** The offset nearest to `offset` at which a line is in view. */
  reveal(line: number, offset: number): number {
    return this.clamp(Math.min(this.topOf(line), Math.max(offset, this.topOf(line + 1) - this.viewport)))
  }

  private get ratio(): number {
    return this.isScaled ? (this.total - this.viewport) / (this.height - this.viewport) : 1
  }
}
