import {
  addColumn,
  addForeignKey,
  addRelation,
  addUnique,
  changeCollation,
  checkLocale,
  checkRules,
  type ColumnSchema,
  relationDefinition,
  type RelationSchema,
  type SetCore,
  setPrimaryKey,
  type SetSettings,
  type TableSettings,
} from '../../data/contract.js'
import { RowbindError } from '../../values/contract.js'
import { MAX_COLUMNS, MAX_TABLES } from '../limits.js'
import { atPlace, type Place, XmlError } from '../problems.js'
import { schemaError } from './xsd-nodes.js'

export interface ColumnDraft {
  readonly name: string
  readonly at: Place
  definition: ColumnSchema
}

export interface LinkDraft {
  readonly name: string
  readonly at: Place
  readonly definition: RelationSchema
  /** The name of its foreign key, if that is not the relation's. */
  readonly keyName?: string
  /** A foreign key with no relation. */
  readonly keyOnly?: boolean
}

export class TableDraft {
  readonly columns: ColumnDraft[] = []
  readonly uniques: { name?: string; columns: readonly string[] }[] = []
  primaryKey: readonly string[] = []
  /** The column that nested tables refer to when the schema gives them no key. */
  nestingKey: ColumnDraft | undefined
  private readonly byName = new Map<string, ColumnDraft>()

  constructor(
    readonly name: string,
    readonly namespace: string,
    readonly settings: TableSettings,
    readonly at: Place,
  ) {}

  column(name: string): ColumnDraft | undefined {
    return this.byName.get(name)
  }

  add(column: ColumnDraft, ordinal = this.columns.length): ColumnDraft {
    if (this.byName.has(column.name)) {
      throw new XmlError('DuplicateName', `${this.name} has two columns named '${column.name}'.`, column.at)
    }
    if (this.columns.length >= MAX_COLUMNS) {
      throw schemaError(`${this.name} has more than ${MAX_COLUMNS} columns, which is the limit.`, column.at)
    }
    this.byName.set(column.name, column)
    this.columns.splice(ordinal < 0 ? this.columns.length : ordinal, 0, column)
    return column
  }

  /** `wanted`, numbered if a column has that name in any case. */
  freeName(wanted: string): string {
    const taken = new Set(this.columns.map(({ name }) => name.toLowerCase()))
    let name = wanted
    for (let number = 0; taken.has(name.toLowerCase()); number++) name = `${wanted}_${number}`
    return name
  }
}

/** A schema being read. It starts as the data set's own, and can still have columns put between others. */
export class SetDraft {
  readonly tables = new Map<string, TableDraft>()
  readonly links: LinkDraft[] = []
  settings: SetSettings
  enforceConstraints: boolean

  constructor(
    private readonly set: SetCore,
    private readonly at: Place,
  ) {
    this.settings = set.settings
    this.enforceConstraints = set.enforceConstraints
    for (const { name, face, columns, primaryKey, settings } of set.tables.items) {
      const table = this.add(new TableDraft(name, face.xml.namespace ?? this.namespace, settings, at))
      for (const { name, definition } of columns.items) table.add({ name, definition, at })
      table.primaryKey = primaryKey?.columns.map((column) => column.name) ?? []
    }
    for (const relation of set.relations.items) {
      this.links.push({ name: relation.name, definition: relationDefinition(relation), at })
    }
  }

  get namespace(): string {
    return this.settings.xml?.namespace ?? ''
  }

  add(table: TableDraft): TableDraft {
    if (this.tables.size >= MAX_TABLES)
      throw schemaError(`There are more than ${MAX_TABLES} tables, which is the limit.`, table.at)
    this.tables.set(table.name, table)
    return table
  }

  isNested(parent: TableDraft, child: TableDraft): boolean {
    return this.links.some(
      ({ definition: link }) =>
        link.xml?.nested && link.parent.table === parent.name && link.child.table === child.name,
    )
  }

  /** Orders the tables as a walk down the relations from `roots` meets them. */
  putChildrenAfterParents(roots: readonly TableDraft[]): void {
    const ordered = new Set<TableDraft>()
    const visit = (table: TableDraft): void => {
      if (ordered.has(table)) return
      ordered.add(table)
      this.tables.delete(table.name)
      this.tables.set(table.name, table)
      for (const { definition } of this.links) {
        if (definition.parent.table === table.name) visit(this.tables.get(definition.child.table)!)
      }
    }
    roots.forEach(visit)
  }

  /** Adds to the data set whatever it lacks. It must run inside an operation. */
  apply(): void {
    const { set, settings } = this
    set.assign(set, 'enforceConstraints', this.enforceConstraints)
    atPlace(this.at, () => {
      checkLocale(settings.locale)
      changeCollation(set, () => set.assign(set, 'settings', settings))
    })
    for (const table of this.tables.values()) atPlace(table.at, () => this.applyTable(table))
    for (const link of this.links) atPlace(link.at, () => this.applyLink(link))
    atPlace(this.at, () => set.computed.rebuild())
    atPlace(this.at, () => checkRules(set))
  }

  private applyTable({ name, settings, columns, uniques, primaryKey }: TableDraft): void {
    const table =
      this.set.tables.exactly(name) ?? this.set.face!.createTable(name, { ...settings, columns: [] })
    for (const { name, definition, at } of columns) {
      if (!table.columns.exactly(name)) atPlace(at, () => addColumn(table, name, definition))
    }
    for (const { name, columns } of uniques) {
      const key = table.key(columns.map((column) => table.column(column)))
      if (!table.uniques.some((unique) => unique.key === key)) addUnique(table, columns, { name })
    }
    if (!table.primaryKey) setPrimaryKey(table, primaryKey)
  }

  private applyLink({ name, definition, keyName = name, keyOnly }: LinkDraft): void {
    const { set } = this
    const { parent, child, xml } = definition
    if (xml?.nested && this.tables.get(parent.table)!.column(child.table)) {
      throw new RowbindError(
        'DuplicateName',
        `${parent.table} has a column and a nested table named '${child.table}'. Rename one.`,
      )
    }
    if (!keyOnly && set.relations.exactly(name)) return
    const { foreignKeys } = set.tables.require(child.table)
    if ((keyOnly || keyName !== name) && !foreignKeys.some((key) => key.name === keyName)) {
      addForeignKey(set, keyName, definition)
    }
    if (!keyOnly) addRelation(set, name, definition)
  }
}

/** Leaves out what is undefined or empty, so that a schema says only what it must. */
export function tidy<T extends object>(options: T): T {
  const isEmpty = (value: unknown): boolean =>
    value?.constructor === Object && Object.keys(value).length === 0
  return Object.fromEntries(
    Object.entries(options).filter(([, value]) => value !== undefined && !isEmpty(value)),
  ) as T
}
