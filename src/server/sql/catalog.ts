import type { DataColumn, Rule, SetCore, TableCore } from '../../data/contract.js'
import { addressOf, type Placement, tableSql } from './placement.js'
import { type Executor, identifier } from './statement.js'
import type { StoredColumn, StoredForeignKey, StoredTable } from './stored-table.js'
import { type ForeignKeyFacts, readFacts, type TableFacts } from './table-facts.js'
import { loadTextRules, type TextRules } from './text.js'

/** The schema's tables as the database really has them. */
export interface Catalog {
  readonly set: SetCore
  readonly text: TextRules
  /** Those that the database has whole. */
  readonly tables: readonly StoredTable[]
  /** Throws a plain error, which is the server's own fault, if the database lacks the table or a column of it. */
  table(name: string): StoredTable
  /** The schema's name for the first of these tables that it declares. */
  nameOf(ids: readonly string[]): string | undefined
}

const RULES: Readonly<Record<string, Rule>> = { c: 'cascade', n: 'setNull', d: 'setDefault' }

export const ruleOf = (letter: string): Rule => RULES[letter] ?? 'none'

/**
 * Whether a column's values come from a column that it refers to. In a circle of keys, as when an order names one of its
 * own lines, they do not. `parentsOf` gives undefined for a column that is not known.
 */
export function takesFromAnother<Column>(
  column: Column,
  parentsOf: (column: Column) => (Column | undefined)[],
): boolean {
  const reached = new Set(parentsOf(column))
  for (const parent of reached) if (parent) parentsOf(parent).forEach((next) => reached.add(next))
  return reached.size > 0 && !reached.has(column)
}

class Describer {
  private readonly names = new Map<string, string>()

  constructor(
    private readonly set: SetCore,
    private readonly placement: Placement,
    private readonly facts: ReadonlyMap<string, TableFacts | undefined>,
  ) {
    for (const [name, found] of facts) if (found) this.names.set(found.id, name)
  }

  nameOf(ids: readonly string[]): string | undefined {
    return ids.map((id) => this.names.get(id)).find((name) => name !== undefined)
  }

  /** Or else what is wrong. */
  table(core: TableCore): StoredTable | string {
    const { name } = core
    const facts = this.facts.get(name)
    const sql = tableSql(name, this.placement)
    if (!facts) return `The database has no table ${sql}. Make it with createTables, or set databaseSchema.`
    const indexed = new Set(facts.indexes?.flatMap(({ columns }) => columns ?? []))
    const columns: StoredColumn[] = []
    for (const declared of core.columns.items.filter((column) => !column.isComputed)) {
      const found = facts.columns?.find((column) => column.name === declared.name)
      if (!found)
        return `The table ${sql} has no column ${identifier(declared.name)}, which the schema declares.`
      const isCounted = declared.autoIncrement !== undefined || /^nextval\(/.test(found.defaultSql ?? '')
      // The next number would be the key of some parent that nobody chose.
      const namesParent =
        (isCounted || found.sequence !== null) &&
        !found.generated &&
        takesFromAnother(declared, (column) => this.parentsOf(column))
      columns.push({
        ...found,
        type: declared.type,
        declared,
        namesParent,
        isNumbered: declared.autoIncrement !== undefined && !namesParent,
        isIndexed: indexed.has(found.name),
      })
    }
    const byName = new Map(columns.map((column) => [column.name, column]))
    const options = this.placement.tables.get(name)
    return {
      name,
      sql,
      core,
      facts,
      columns,
      byName,
      key: (core.primaryKey?.columns ?? []).map((column) => byName.get(column.name)!),
      version: byName.get(options?.versionColumn ?? ''),
      constraints: new Map((facts.constraints ?? []).map((found) => [found.name, found.columns ?? []])),
      referencedBy: this.references(facts),
    }
  }

  private references({ id, references }: TableFacts): StoredForeignKey[] {
    const byId = new Map(references?.map((key) => [key.id, key]))
    const isCopy = ({ copyOf, childIds }: ForeignKeyFacts): boolean =>
      byId.has(copyOf) && this.nameOf(byId.get(copyOf)!.childIds) === this.nameOf(childIds)
    return [...byId.values()]
      .filter((key) => !isCopy(key))
      .map(({ name, childIds, childName, childColumns, parentId, parentColumns, onDelete, onUpdate }) => ({
        name,
        childTable: this.nameOf(childIds) ?? childName,
        childIsDeclared: this.nameOf(childIds) !== undefined,
        childColumns,
        childPart: this.names.has(childIds[0]!) ? undefined : childIds[0],
        parentColumns,
        parentPart: parentId === id ? undefined : parentId,
        onDelete: ruleOf(onDelete),
        onUpdate: ruleOf(onUpdate),
      }))
  }

  /** What a column refers to, in the schema or in the database. Undefined stands for a column that the schema lacks. */
  private parentsOf(column: DataColumn): (DataColumn | undefined)[] {
    const { core, name } = column
    const declared = [...core.foreignKeys, ...core.parentRelations].flatMap(
      (link) => link.parentColumns[link.childColumns.indexOf(column)] ?? [],
    )
    const stored = (this.facts.get(core.name)?.foreignKeys ?? [])
      .filter(({ childColumns, copyOf }) => copyOf === '0' && childColumns.includes(name))
      .map(({ parentId, parentColumns, childColumns }) =>
        this.set.tables
          .exactly(this.names.get(parentId) ?? '')
          ?.columns.exactly(parentColumns[childColumns.indexOf(name)]!),
      )
    return [...declared, ...stored]
  }
}

/** The facts of each of the schema's tables, by its name there. */
export async function factsOf(
  db: Executor,
  set: SetCore,
  placement: Placement,
): Promise<Map<string, TableFacts | undefined>> {
  const names = set.tables.items.map(({ name }) => name)
  const facts = await readFacts(
    db,
    names.map((name) => addressOf(name, placement)),
  )
  return new Map(names.map((name, i) => [name, facts[i]]))
}

export async function loadCatalog(db: Executor, set: SetCore, placement: Placement): Promise<Catalog> {
  const describer = new Describer(set, placement, await factsOf(db, set, placement))
  const tables = new Map(set.tables.items.map((core) => [core.name, describer.table(core)]))
  return {
    set,
    text: await loadTextRules(db, set.locale),
    tables: [...tables.values()].filter((table) => typeof table !== 'string'),
    nameOf: (ids) => describer.nameOf(ids),
    table(name) {
      const table = tables.get(name)!
      if (typeof table === 'string') throw new Error(table)
      return table
    },
  }
}
