import type { CurrencyManager } from '../binding/contract.js'
import {
  type DataRow,
  type Link,
  linksToParents,
  rowsWith,
  type SetCore,
  type TableCore,
} from '../data/contract.js'
import { CellReader } from './cell-reader.js'
import { storeCell, storeCells, type StoredPlace } from './format.js'
import { sourcesWith } from './record-places.js'

/** A place, with the row that it stands for in this data set. */
export interface Stop {
  readonly place: StoredPlace
  readonly row: DataRow | undefined
}

/** An unfinished entry that no list on this page can show. It stays in the draft until one can. */
export class WaitingEntry {
  private readonly place: StoredPlace
  /** The parents that its keys point at, since a save may give them others. */
  private readonly parents: { link: Link; row: DataRow }[]
  /** The sources that were on the page at the last look. */
  private present: CurrencyManager[] = []

  constructor(
    readonly table: TableCore,
    private readonly own: Stop,
    private readonly masters: readonly Stop[],
    reader: CellReader,
  ) {
    const cells = reader.renumber(table, reader.read(table, own.place.proposed))
    this.place = { ...own.place, proposed: storeCells(table, cells) }
    this.parents = linksToParents(table).flatMap((link) => {
      const values = link.childKey.columns.map(({ ordinal }) => cells[ordinal] ?? null)
      const [row] = values.includes(null)
        ? []
        : rowsWith(link.parentKey, link.parentKey.fromValues(values), 'current')
      return row ? { link, row } : []
    })
    this.hasNewPage()
  }

  /** The masters' places and then its own, with the keys that its parents have now. */
  get stops(): Stop[] {
    const keys = this.parents.flatMap(({ link, row }) =>
      row.hasVersion('current')
        ? link.childKey.columns.map((column, i) =>
            storeCell(column, row.get(link.parentKey.columns[i]!, 'current')),
          )
        : [],
    )
    const proposed = this.place.proposed.map((cell) => keys.find(([name]) => name === cell[0]) ?? cell)
    const masters = this.masters.map(({ place, row }) => ({
      row,
      place: { ...place, proposed: [], texts: [] },
    }))
    return [...masters, { row: this.own.row, place: { ...this.place, proposed } }]
  }

  /** What had been entered, by column: values, and then text that is none yet. */
  get entered(): { values: unknown[]; texts: StoredPlace['texts'] } {
    const { place } = this.stops.at(-1)!
    return { values: new CellReader().read(this.table, place.proposed), texts: place.texts }
  }

  /** Whether its list has come onto the page since the last look, and opening it there would surprise nobody. */
  hasNewPage(): boolean {
    const before = this.present
    const sources = sourcesWith(this.table, this.place.list)
    const lineOf = (source: CurrencyManager | undefined): CurrencyManager[] =>
      source ? [...lineOf(source.master), source] : []
    const tops = this.masters.slice(0, 1).flatMap(({ place }) => sourcesIn(this.table.set, place))
    this.present = [...sources, ...tops]
    return sources.some((source) => {
      const line = lineOf(source)
      const isInPlace = this.masters.every(({ row }, i) => line[i]?.current?.row === row)
      return (
        !before.includes(source) && !line[0]!.tracker.hasEdit && (isInPlace || !before.includes(line[0]!))
      )
    })
  }
}

function sourcesIn(set: SetCore, { table, list }: StoredPlace): CurrencyManager[] {
  const found = set.tables.find(table)
  return found ? sourcesWith(found, list) : []
}
