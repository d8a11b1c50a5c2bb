import type { RemoteGroup, RemoteRows, Span } from '../../../binding/contract.js'
import type { Line } from './lines.js'
import { GroupedOrder } from './local-rows.js'
import type { RowOrder } from './row-model.js'
import type { Group, Outline } from './summary.js'

/** A remote list's groups and rows. The rows that the server does not count yet come after the last group. */
export class ServerOrder implements RowOrder {
  readonly outline: Outline
  private readonly grouped: GroupedOrder
  /** The place and the index of the first row that is in no group. */
  private readonly rest: { readonly place: number; readonly index: number }

  constructor(
    private readonly remote: RemoteRows,
    rowCount: number,
    isExpanded: (path: string) => boolean,
  ) {
    const groups: Group[] = []
    let [place, index, depth] = [0, 0, 0]
    const visit = (onServer: RemoteGroup, parent?: Group): void => {
      const { path, level, offset } = onServer
      const start = remote.positionAt(offset)
      const count = remote.positionAt(offset + onServer.count) - start
      if (count === 0) return
      const group = { path, level, start, count, parent, expanded: isExpanded(path), line: place++, onServer }
      groups.push(group)
      index = start + count
      if (group.expanded && onServer.groups.length === 0) place += count
      else if (group.expanded) for (const inner of onServer.groups) visit(inner, group)
    }
    for (const group of remote.outermostGroups) visit(group)
    for (let [group] = remote.outermostGroups; group; [group] = group.groups) depth++
    this.rest = { place, index }
    this.outline = { groups, depth, lineCount: place + rowCount - index }
    this.grouped = new GroupedOrder(this.outline)
  }

  at(place: number): Line {
    const { rest } = this
    const line =
      place < rest.place
        ? this.grouped.at(place)
        : ({ kind: 'row', index: rest.index + place - rest.place } as const)
    return line.kind === 'row' && this.remote.indexAt(line.index) === -1
      ? { kind: 'gap', index: line.index }
      : line
  }

  placeOf(index: number): number {
    const { rest } = this
    return index < rest.index ? this.grouped.placeOf(index) : rest.place + index - rest.index
  }

  isHidden(index: number): boolean {
    return index < this.rest.index && this.grouped.isHidden(index)
  }

  /** The runs of rows between two places. A collapsed group among them may hide a million others. */
  spansIn([first, last]: Span): Span[] {
    const spans: [number, number][] = []
    for (let place = Math.max(0, first); place <= last; place++) {
      const line = this.at(place)
      if (!('index' in line)) continue
      if (spans.at(-1)?.[1] === line.index - 1) spans.at(-1)![1] = line.index
      else spans.push([line.index, line.index])
    }
    return spans
  }
}
