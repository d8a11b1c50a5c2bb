import type { DataRelation } from '../../data/contract.js'
import type { HistoryResponse, WireHistoryEntry, WireRow } from '../../protocol/contract.js'
import { groupBy, valueFromJson } from '../../values/contract.js'
import { Translator } from '../filter/translator.js'
import { pick } from '../live/entry.js'
import { sightOf } from '../live/sight.js'
import { asRefusal, checkLimit, Refusal } from '../problems.js'
import { matches } from '../query/match.js'
import { listOf, wholeNumberOf } from '../query/plan.js'
import { reading } from '../reading.js'
import { named, objectOf, tableNamed, type Unchecked, valueFromClient } from '../request-body.js'
import type { RequestContext, Visit } from '../request-context.js'
import { isDenial } from '../sql/database-error.js'
import { type Executor, run } from '../sql/statement.js'
import { type Cells, cellsOf, selectList, storedColumns, type StoredTable } from '../sql/stored-table.js'
import { type AuditLog, type KeptRecord, markOf } from './audit-log.js'
import { keptColumns } from './records.js'

const DEFAULT_LIMIT = 100

/** A kept version in today's columns. What a migration has added, or given another type, is null. */
function cellsIn({ columns }: StoredTable, version: WireRow): Cells {
  const valueOf = ({ name, type }: (typeof columns)[number]): unknown => {
    try {
      return Object.hasOwn(version, name) ? valueFromJson(type, version[name]) : null
    } catch {
      return null
    }
  }
  return new Map(columns.map((column) => [column, valueOf(column)]))
}

class HistoryReader {
  private readonly table: StoredTable
  private readonly key: Cells
  private readonly relations: readonly DataRelation[]
  private readonly limit: number

  constructor(
    private readonly context: RequestContext,
    body: Unchecked,
  ) {
    const { catalog, access, limits } = context
    const core = tableNamed(catalog.set, body.table)
    access.requireRows(core.name, 'read')
    const table = (this.table = catalog.table(core.name))
    if (table.key.length === 0)
      throw core.error('MissingPrimaryKey', `${core.name} has no primary key, so its rows have no history.`)
    const key = objectOf('key', body.key)
    this.key = new Map(
      table.key.map((column) => {
        if (Object.hasOwn(key, column.name)) return [column, valueFromClient(column.type, key[column.name])]
        throw core.error('BadRequest', `The key of a row of ${core.name} needs ${column.name}.`)
      }),
    )
    this.relations = [...new Set(listOf('include', body.include))].map((name) => {
      const relation = named(catalog.set.relations, name, 'The schema has no relation')
      if (relation.parentKey.table !== core)
        throw core.error('BadRequest', `${relation.name} does not lead to children of ${core.name}.`)
      access.requireRows(relation.childTable.name, 'read')
      for (const column of [...relation.parentColumns, ...relation.childColumns])
        access.requireVisible(column.core.name, column.name)
      return relation
    })
    this.limit = wholeNumberOf('limit', body.limit ?? Math.min(DEFAULT_LIMIT, limits.maxPageSize))
    checkLimit(limits, 'maxPageSize', this.limit, 'changes in a history')
  }

  async read(log: AuditLog, visit: Visit): Promise<HistoryResponse> {
    const { table, limit, context } = this
    const row = await reading(visit, context.limits, (db) => this.currentRow(db))
    const [last] = row ? [] : await log.read([this.ownMark(this.key)], undefined, 1)
    const start = row ?? (last?.op === 'delete' ? cellsIn(table, last.before!) : undefined)
    // A row that is there and not the caller's to read is answered for as one that never was.
    if (!start) return { entries: [], hasMore: false }
    const records = await this.follow(log, start)
    const isPersonal = visit.enter !== undefined
    const seen = await reading(visit, context.limits, (db) =>
      this.seenVersions(db, last ? [last, ...records] : records, isPersonal),
    )
    if (last && !seen.has(last.before!)) return { entries: [], hasMore: false }
    return {
      entries: records.slice(0, limit).flatMap((record) => this.entryOf(record, seen) ?? []),
      hasMore: records.length > limit,
    }
  }

  private ownMark(cells: Cells): string {
    return markOf(['table', this.table.name], this.table.key, cells)
  }

  /** It reads each table's columns as the caller, so the database's own privileges have their say too. */
  private async currentRow(db: Executor): Promise<Cells | undefined> {
    const { catalog, access } = this.context
    const translator = new Translator(catalog, access)
    const select = async (name: string, isOwn: boolean): Promise<Cells | undefined> => {
      const source = translator.source(name)
      const { alias, table } = source
      const columns = keptColumns(table).filter((column) => !access.hides(name, column.name))
      const own = isOwn
        ? [matches({ columns: table.key, tuples: [[...this.key.values()]] }, alias, catalog.text)]
        : []
      const from = translator.readable(source, own)
      const [found] = await run(
        db,
        `select ${selectList(alias, columns).join(', ')} ${from} limit ${Number(isOwn)}`,
      )
      return found && cellsOf(found, columns)
    }
    for (const { childTable } of this.relations) await select(childTable.name, false)
    return select(this.table.name, true)
  }

  /** Goes back through the row's changes of key, and no further than its insert: another row may have had the key. */
  private async follow(log: AuditLog, start: Cells): Promise<KeptRecord[]> {
    const { table, limit } = this
    const records: KeptRecord[] = []
    for (let cells: Cells | undefined = start; cells && records.length <= limit;) {
      const row: Cells = cells
      const own = this.ownMark(row)
      const children = this.relations.map(({ name, parentColumns }) =>
        markOf(['relation', name], storedColumns(table, parentColumns), row),
      )
      const isAt = (version: WireRow | undefined): boolean =>
        Boolean(version) && this.ownMark(cellsIn(table, version!)) === own
      cells = undefined
      for (const record of await log.read(
        [own, ...children],
        records.at(-1)?.id,
        limit + 1 - records.length,
      )) {
        const isOwn = record.marks.includes(own)
        // Whatever left this key earlier was another row.
        if (
          isOwn &&
          !isAt(record.after) &&
          (record.after || records.some(({ marks }) => marks.includes(own)))
        )
          break
        records.push(record)
        if (!isOwn || record.op === 'command' || isAt(record.before)) continue
        cells = record.before && cellsIn(table, record.before)
        break
      }
    }
    return records
  }

  /** The versions that pass the caller's grants and the database's policies, as those are now. */
  private async seenVersions(
    db: Executor,
    records: readonly KeptRecord[],
    isPersonal: boolean,
  ): Promise<Set<WireRow>> {
    const { context } = this
    const seen = new Set<WireRow>()
    for (const [name, group] of groupBy(records, ({ table }) => table)) {
      const table = context.catalog.table(name)
      const versions = group.flatMap(({ before, after }) => [before ?? [], after ?? []].flat())
      const copies = versions.map((version) => ({ before: pick(cellsIn(table, version), table.columns) }))
      const { rows } = await sightOf(db, context, table, copies, isPersonal)
      rows.forEach(({ before }, i) => before && seen.add(versions[i]!))
    }
    return seen
  }

  private entryOf(record: KeptRecord, seen: ReadonlySet<WireRow>): WireHistoryEntry | undefined {
    const { op, command, caller, time } = record
    const table = this.context.catalog.table(record.table)
    const [before, after] = [record.before, record.after].map((version) =>
      version && seen.has(version) ? version : undefined,
    )
    const columns = record.columns.filter(
      (name) => table.byName.has(name) && !this.context.access.hides(table.name, name),
    )
    const latest = record.after ? after : before
    if (!latest || (op === 'update' && columns.length === 0)) return undefined
    const part = (version: WireRow = {}, names = columns): WireRow =>
      Object.fromEntries(
        names.flatMap((name) => (Object.hasOwn(version, name) ? [[name, version[name]!]] : [])),
      )
    const key = part(
      latest,
      table.key.map(({ name }) => name),
    )
    return {
      table: table.name,
      op,
      command,
      caller,
      time,
      key,
      columns,
      before: part(before),
      after: part(after),
    }
  }
}

export async function readHistory(
  log: AuditLog | undefined,
  visit: Visit,
  context: RequestContext,
  body: Unchecked,
): Promise<HistoryResponse> {
  if (!log)
    throw new Refusal('NotFound', "This server does not keep a row's history. Give its handler audit: true.")
  try {
    return await new HistoryReader(context, body).read(log, visit)
  } catch (error) {
    throw isDenial(error)
      ? new Refusal('Forbidden', 'The database does not let you read these rows.')
      : asRefusal(error)
  }
}
