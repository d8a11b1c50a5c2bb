import type { DataColumn, TableCore } from '../../data/contract.js'
import { formatSort, parseSort } from '../../expression/contract.js'
import type { WireRow } from '../../protocol/contract.js'
import { setOwn, valueToJson } from '../../values/contract.js'
import { own, type RestAdapterOptions } from '../options.js'
import type { TransportRow } from '../transport.js'
import { renamed } from './rename.js'

/** What the server calls the data set's tables, columns and relations. */
export class ServerNames {
  constructor(private readonly options: Pick<RestAdapterOptions, 'tables' | 'relations'>) {}

  table({ name }: TableCore): string {
    return own(this.options.tables, name)?.name ?? name
  }

  column(column: DataColumn): string {
    return own(own(this.options.tables, column.core.name)?.columns, column.name) ?? column.name
  }

  relation(name: string): string {
    return own<string>(this.options.relations, name) ?? name
  }

  /** A table's stored columns, by the server's names. */
  columnsOf(table: TableCore): Map<string, DataColumn> {
    return new Map(
      table.columns.items
        .filter(({ isComputed }) => !isComputed)
        .map((column) => [this.column(column), column]),
    )
  }

  /** Some of a row's values, as the protocol writes them. */
  wireRow(table: TableCore, row: TransportRow, columns: readonly (string | DataColumn)[]): WireRow {
    const wire: WireRow = {}
    for (const each of columns) {
      const column = table.column(each)
      setOwn(wire, this.column(column), valueToJson(column.type, row[column.name]))
    }
    return wire
  }

  /** A column, or a parent's, to sort or group by. */
  field(table: TableCore, name: string): string {
    const column = table.columns.find(name)
    return column ? this.column(column) : /^\s*parent\s*[(.]/i.test(name) ? this.filter(table, name) : name
  }

  sort(table: TableCore, text: string): string {
    if (!this.renamesAny) return text
    return formatSort(parseSort(text).map((term) => ({ ...term, column: this.field(table, term.column) })))
  }

  /** The same filter with the server's names. */
  filter(table: TableCore, text: string): string {
    if (!this.renamesAny) return text
    return renamed(table, text, {
      ownRelation: (name) => name,
      relation: ({ name }) => this.relation(name),
      column: (owner, name) => {
        const column = owner.columns.find(name)
        return column ? this.column(column) : name
      },
    })
  }

  /** A server's filter with the data set's names. It throws where the data set has no such column or relation. */
  ownFilter(table: TableCore, text: string): string {
    if (!this.renamesAny) return text
    const find = <Item>(items: readonly Item[], nameOf: (item: Item) => string, name: string): Item => {
      const item =
        items.find((each) => nameOf(each) === name) ??
        items.find((each) => nameOf(each).toLowerCase() === name.toLowerCase())
      if (item) return item
      throw table.error('Evaluate', `The data set has nothing that the server calls ${name}.`)
    }
    return renamed(table, text, {
      ownRelation: (name) => find(table.set.relations.items, (each) => this.relation(each.name), name).name,
      relation: ({ name }) => name,
      column: (owner, name) => find(owner.columns.items, (each) => this.column(each), name).name,
    })
  }

  private get renamesAny(): boolean {
    return Boolean(this.options.tables ?? this.options.relations)
  }
}
