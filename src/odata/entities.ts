// A table's place in a service, and its rows' form there.
import { type JsonObject, TransportError, type TransportRow } from '../adapters/contract.js'
import { type DataColumn, type DataRelation, storedColumns, type TableCore } from '../data/contract.js'
import { type ColumnType, entryOf, isNumericType, RowbindError, suggest } from '../values/contract.js'
import type { EntitySet, Link, Model } from './metadata/model.js'
import type { Property } from './metadata/properties.js'
import { escaped, fromJson, keyPredicate } from './values.js'

const fits = (a: ColumnType, b: ColumnType): boolean => a === b || (isNumericType(a) && isNumericType(b))

export class Entities {
  readonly set: EntitySet
  readonly columns: ReadonlyMap<DataColumn, Property>

  constructor(
    readonly table: TableCore,
    readonly mapping: Mapping,
  ) {
    const { model } = mapping
    const set = model.set(table.name)
    if (!set)
      throw table.error(
        'Argument',
        `The service has no entity set '${table.name}'.${suggest(table.name, model.setNames)}`,
      )
    this.set = set
    this.columns = new Map(storedColumns(table).map((column) => [column, this.propertyFor(column)]))
  }

  get path(): string {
    return escaped(this.set.name)
  }

  /** The service's own key, by which it addresses an entity. */
  get key(): Property[] {
    return this.set.key.flatMap((name) => this.set.properties.get(name) ?? [])
  }

  property(column: string): Property {
    return this.columns.get(this.table.column(column))!
  }

  pathOf(row: TransportRow): string {
    const { key, table, set } = this
    if (key.length > 0 && key.length === set.key.length && key.every(({ name }) => row[name] !== undefined))
      return this.path + keyPredicate(key, row)
    throw table.error(
      'MissingPrimaryKey',
      `A row of ${table.name} needs the service's key: ${set.key.join(', ')}.`,
    )
  }

  /** A property that the entity lacks is left out, and so counts as not loaded. */
  rowOf(item: JsonObject): TransportRow {
    const cells: [string, unknown][] = []
    for (const [column, property] of this.columns) {
      const { name } = column
      if (!Object.hasOwn(item, name)) continue
      try {
        cells.push([name, column.convert(fromJson(property, item[name]))])
      } catch (cause) {
        if (!(cause instanceof RowbindError)) throw cause
        const message = `The service sent a value that ${this.table.name}.${name} cannot hold. ${cause.message}`
        throw new TransportError('BadResponse', message, { table: this.table.name, column: name, cause })
      }
    }
    return Object.fromEntries(cells)
  }

  private propertyFor({ name, type }: DataColumn): Property {
    const { set, table } = this
    const property = set.properties.get(name)
    if (property && fits(type, property.type)) return property
    const fault = property
      ? `is ${type} here, and ${property.edm} in the service. Make it ${property.type}.`
      : `is not a property in the service.${suggest(name, [...set.properties.keys()])}`
    throw new RowbindError('Argument', `${table.name}.${name} ${fault}`, { table: table.name, column: name })
  }
}

/** How a data set's tables and relations lie in a service, for the length of one call. */
export class Mapping {
  private readonly tables = new Map<TableCore, Entities>()

  constructor(readonly model: Model) {}

  of(table: TableCore): Entities {
    return entryOf(this.tables, table, () => new Entities(table, this))
  }

  /** A relation is known by its columns, whatever its name. */
  linkOf({ parentKey, childKey }: Pick<DataRelation, 'parentKey' | 'childKey'>): Link | undefined {
    const isPair = ([own, referenced]: readonly [string, string]): boolean =>
      childKey.columns.some(({ name }, i) => name === own && parentKey.columns[i]!.name === referenced)
    return this.model
      .linksOf(this.of(childKey.table).set)
      .find(
        ({ parent, toParent: { constraints } }) =>
          parent.name === parentKey.table.name &&
          constraints.length === childKey.columns.length &&
          constraints.every(isPair),
      )
  }
}
