import type { RemoteGroup, ServerGroup } from '../binding/contract.js'
import type { DataColumn, TableCore } from '../data/contract.js'
import type { SortTerm } from '../expression/contract.js'
import type { ViewSettings } from '../views/contract.js'

interface Level {
  readonly column: DataColumn
  readonly descending: boolean
  /** What the server groups by. The column itself comes last, so that a lookup's namesakes stay apart. */
  readonly fields: readonly string[]
}

/** How a list's rows are grouped, in a server's terms. */
export class Grouping {
  private readonly levels: readonly Level[]

  constructor(table: TableCore, groupBy: ViewSettings['groupBy']) {
    this.levels = groupBy.map(({ column: name, descending, compare }) => {
      const column = table.column(name)
      return { column, descending, fields: compare?.field ? [compare.field, column.name] : [column.name] }
    })
  }

  get depth(): number {
    return this.levels.length
  }

  /** The sort that makes each group one run of rows. */
  get terms(): SortTerm[] {
    return this.levels.flatMap(({ fields, descending }) => fields.map((column) => ({ column, descending })))
  }

  fieldsTo(depth: number): string[] {
    return this.levels.slice(0, depth).flatMap(({ fields }) => fields)
  }

  /** Names the group at `depth` to which one of a server's belongs. */
  pathOf({ key }: ServerGroup, depth: number): string {
    return this.pathFrom(depth, (level) => key[this.fieldsTo(level + 1).length - 1])
  }

  /** Nests the innermost groups, which come in rising order, and gives each the offset of its first row. */
  nest(innermost: readonly ServerGroup[], level = 0, start = 0): RemoteGroup[] {
    if (level === this.depth) return []
    const { column, descending, fields } = this.levels[level]!
    const runs: [path: string, members: ServerGroup[]][] = []
    for (const group of innermost) {
      const path = this.pathOf(group, level + 1)
      if (runs.at(-1)?.[0] === path) runs.at(-1)![1].push(group)
      else runs.push([path, [group]])
    }
    let offset = start
    return (descending ? runs.reverse() : runs).map(([path, members]) => {
      const count = members.reduce((sum, each) => sum + each.count, 0)
      const own = members[0]!.key.slice(0, this.fieldsTo(level + 1).length)
      const group: RemoteGroup = {
        ...{ path, level, column, offset, count },
        value: own.at(-1),
        name: fields.length > 1 ? own.at(-2) : null,
        groups: this.nest(members, level + 1, offset),
        holds: (record) => this.pathFrom(level + 1, (i) => this.levels[i]!.column.store.get(record)) === path,
      }
      offset += count
      return group
    })
  }

  private pathFrom(depth: number, valueAt: (level: number) => unknown): string {
    const steps = this.levels.slice(0, depth).map(({ column }, level) => {
      const key = column.keyOf(valueAt(level))
      return [column.ordinal, key === null ? null : String(key)]
    })
    return JSON.stringify(steps)
  }
}
