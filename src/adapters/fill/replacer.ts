import { childrenOf, type DataRow, letGo, type TableCore } from '../../data/contract.js'
import type { Include, TransportQuery } from '../transport.js'
import type { FillCall, Filler } from './filler.js'
import { endsOf } from './queries.js'

/** Fills a table in place of the rows that it had. */
export class Replacer {
  private readonly last = new Map<TableCore, Promise<unknown>>()

  constructor(private readonly filler: Filler) {}

  /** Each waits for the one before, whose rows would otherwise arrive too late to be dropped. */
  fill(table: TableCore, query: TransportQuery, call: FillCall): Promise<number> {
    const done = (this.last.get(table) ?? Promise.resolve()).then(() => this.replace(table, query, call))
    this.last.set(
      table,
      done.catch(() => {}),
    )
    return done
  }

  private async replace(table: TableCore, query: TransportQuery, call: FillCall): Promise<number> {
    const { count, rollCall } = await this.filler.refill(table, query, call)
    table.log.batch(() => {
      const { source, filter, match, offset, limit = Infinity } = query
      const isPart = Boolean(source ?? filter ?? match ?? offset) || count >= limit
      if (dropWithIncluded(table, rollCall.missing(), query.include ?? []) && isPart)
        table.coverage.noteCleared()
    })
    return count
  }
}

/** The children that came along with a row leave with it. It tells whether any row has left. */
function dropWithIncluded(table: TableCore, rows: readonly DataRow[], includes: readonly Include[]): boolean {
  const below = includes
    .filter(({ to }) => to === 'children')
    .map((each) => ({ ...endsOf(table, each), include: each.include }))
    .filter(({ far }) => far.table !== table)
    .map((each) => ({ ...each, children: rows.map((row) => childrenOf(row, each.relation, 'original')) }))
  letGo(table, rows)
  const hasLeft = rows.map(({ rowState }) => rowState === 'detached')
  for (const { far, include, children } of below) {
    const { coverage } = far.table
    const orphans = children.filter((_, i) => hasLeft[i]).flat()
    if (dropWithIncluded(far.table, orphans, include) && coverage.extent === 'all') coverage.extent = 'some'
  }
  return hasLeft.includes(true)
}
