import {
  endsOf,
  type Include,
  queriesMatching,
  type RestAdapter,
  type TransportQuery,
} from '../adapters/contract.js'
import {
  type DataRelation,
  type DataRow,
  keyCells,
  keyIn,
  rowsWith,
  savedRow,
  type TableCore,
  valuesIn,
} from '../data/contract.js'
import type { Keys } from './backlog.js'

/** Tells which of a server's rows belong here: those that a fill would bring, and the children of loaded details. */
export class Interests {
  constructor(private readonly adapter: RestAdapter) {}

  /** What the application has asked to come along with a relation's children. */
  includesWith(relation: DataRelation): Include[] {
    const { refresher, details, connection } = this.adapter
    const found = new Map<string, Include>()
    const visit = (includes: readonly Include[]): void => {
      for (const { relation: name, to, include } of includes) {
        if (name === relation.name && to === 'children')
          for (const each of include) found.set(JSON.stringify(each), each)
        visit(include)
      }
    }
    for (const table of connection.set.tables.items)
      for (const { include = [] } of refresher.fillsOf(table)) visit(include)
    for (const loader of details) visit(loader.fromMaster)
    return keyedOnly(relation.childKey.table, [...found.values()])
  }

  /** Queries for those of these rows that belong here. One that is here already needs only its related rows. */
  async queriesFor(table: TableCore, keys: Keys, signal: AbortSignal): Promise<TransportQuery[]> {
    const primary = table.primaryKey!.key
    const absent = keys.filter((key) => !savedRow(table, primary.fromValues([...key])))
    const candidates = (include: readonly Include[]): Keys => (include.length > 0 ? keys : absent)
    const fills = this.adapter.refresher.fillsOf(table)
    const coverage = table.coverage
    if (coverage.extent === 'all' && !fills.some(isWholeTable)) fills.push({ table: table.name })
    const queries = fills.flatMap((fill): TransportQuery[] => {
      const include = keyedOnly(table, fill.include ?? [])
      // Only the server can tell which rows are on a page now.
      if (fill.limit !== undefined || fill.offset) return [{ ...fill, include }]
      const named = fill.match && new Set(fill.match.keys.map((key) => primary.fromValues([...key])))
      const wanted = candidates(include).filter((key) => named?.has(primary.fromValues([...key])) ?? true)
      return queriesMatching(primary, wanted, {
        source: fill.source,
        filter: fill.filter,
        columns: fill.columns,
        computed: fill.computed,
        include,
      })
    })
    for (const relation of table.parentRelations.filter((each) => coverage.hasAnyChildren(each))) {
      const include = this.includesWith(relation)
      const wanted = await this.underLoadedParents(relation, candidates(include), signal)
      queries.push(...queriesMatching(primary, wanted, { include }))
    }
    return queries
  }

  private async underLoadedParents(relation: DataRelation, keys: Keys, signal: AbortSignal): Promise<Keys> {
    const { parentKey, childKey } = relation
    const { table } = childKey
    const primary = table.primaryKey!.key
    const columns = [...new Set([...primary.columns, ...childKey.columns])].map(({ name }) => name)
    const rows =
      columns.length === primary.columns.length
        ? keys.map((key) => keyCells(primary, key))
        : await this.adapter.filler.peek(queriesMatching(primary, keys, { columns }), signal)
    const isLoaded = (parent: DataRow): boolean => table.coverage.hasChildrenOf(parent, relation)
    return rows
      .filter((cells) => rowsWith(parentKey, keyIn(childKey, cells), 'original').some(isLoaded))
      .map((cells) => valuesIn(primary, cells))
  }
}

const isWholeTable = ({ source, filter, match, offset, limit }: TransportQuery): boolean =>
  !source && !filter && !match && !offset && limit === undefined

/** Rows with no primary key would be added a second time. */
function keyedOnly(table: TableCore, includes: readonly Include[]): Include[] {
  return includes.flatMap((each) => {
    const far = endsOf(table, each).far.table
    return far.primaryKey ? { ...each, include: keyedOnly(far, each.include) } : []
  })
}
