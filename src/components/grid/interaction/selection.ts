/** A cell, by its line and its place among the columns on show. */
export interface Place {
  readonly line: number
  readonly column: number
}

/** A block of cells, with its edges included. */
export interface Block {
  readonly top: number
  readonly bottom: number
  readonly start: number
  readonly end: number
}

interface Range {
  readonly anchor: Place
  readonly extent: Place
}

export function blockBetween(a: Place, b: Place): Block {
  return {
    top: Math.min(a.line, b.line),
    bottom: Math.max(a.line, b.line),
    start: Math.min(a.column, b.column),
    end: Math.max(a.column, b.column),
  }
}

/** One range of cells, or any number of runs of whole rows. It holds only their edges, so its size costs nothing. */
export class Selection {
  private constructor(
    readonly ofRows: boolean,
    private readonly ranges: readonly Range[],
  ) {}

  static cells(anchor: Place, extent = anchor): Selection {
    return new Selection(false, [{ anchor, extent }])
  }

  static rows(from: number, to = from): Selection {
    return new Selection(true, [rowRange(from, to)])
  }

  /** The corner that Shift and an arrow key move. */
  get extent(): Place {
    return this.ranges.at(-1)!.extent
  }

  extendTo(extent: Place): Selection {
    return new Selection(this.ofRows, this.ranges.with(-1, { anchor: this.ranges.at(-1)!.anchor, extent }))
  }

  /** Adds a row or takes it out. Undefined when nothing is left. */
  toggleRow(line: number): Selection | undefined {
    if (!this.ofRows) return Selection.rows(line)
    if (!this.columnsOn(line, 1)) return new Selection(true, [...this.ranges, rowRange(line, line)])
    const rest = this.blocks(1)
      .flatMap(({ top, bottom }) => [
        rowRange(top, Math.min(bottom, line - 1)),
        rowRange(Math.max(top, line + 1), bottom),
      ])
      .filter(({ anchor, extent }) => anchor.line <= extent.line)
    return rest.length > 0 ? new Selection(true, rest) : undefined
  }

  /** From top to bottom, and none overlapping another. */
  blocks(columnCount: number): Block[] {
    const all = this.ranges.map(({ anchor, extent }) => blockBetween(anchor, extent))
    if (!this.ofRows)
      return all.map((block) => ({ ...block, start: Math.max(0, block.start), end: Math.max(0, block.end) }))
    const merged: Block[] = []
    for (const { top, bottom } of all.sort((a, b) => a.top - b.top)) {
      const last = merged.at(-1)
      if (!last || top > last.bottom + 1) merged.push({ top, bottom, start: 0, end: columnCount - 1 })
      else merged[merged.length - 1] = { ...last, bottom: Math.max(last.bottom, bottom) }
    }
    return merged
  }

  /** The first and last selected column of a line. */
  columnsOn(line: number, columnCount: number): readonly [start: number, end: number] | undefined {
    const block = this.blocks(columnCount).find(({ top, bottom }) => top <= line && line <= bottom)
    return block && [block.start, block.end]
  }
}

function rowRange(from: number, to: number): Range {
  return { anchor: { line: from, column: 0 }, extent: { line: to, column: 0 } }
}
