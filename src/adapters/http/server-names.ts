import { type DataColumn, resolveRelation, type TableCore } from '../../data/contract.js'
import {
  formatSort,
  parseExpression,
  parseSort,
  quoteName,
  scanToken,
  type Token,
} from '../../expression/contract.js'
import type { WireRow } from '../../protocol/contract.js'
import { valueToJson } from '../../values/contract.js'
import { own, type RestAdapterOptions } from '../options.js'
import type { TransportRow } from '../transport.js'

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
    return Object.fromEntries(
      columns
        .map((each) => table.column(each))
        .map((column) => [this.column(column), valueToJson(column.type, row[column.name])]),
    )
  }

  sort(table: TableCore, text: string): string {
    if (!this.options.tables) return text
    return formatSort(
      parseSort(text).map((term) => ({ ...term, column: this.columnNamed(table, term.column) })),
    )
  }

  /** The same filter with the server's names. Only name tokens change, so no literal is touched. */
  filter(table: TableCore, text: string): string {
    if (!this.options.tables && !this.options.relations) return text
    parseExpression(text)
    const tokens: Token[] = []
    for (let token = scanToken(text, 0); token.kind !== 'end'; token = scanToken(text, token.end))
      tokens.push(token)
    const symbolAt = (i: number): string | undefined =>
      tokens[i]?.kind === 'symbol' ? tokens[i].text : undefined
    let result = ''
    let copied = 0
    let owner = table
    tokens.forEach((token, i) => {
      const symbol = symbolAt(i)
      if (symbol === 'PARENT' || symbol === 'CHILD') {
        const name = symbolAt(i + 1) === '(' ? tokens[i + 2]!.text : null
        const { parentKey, childKey } = resolveRelation(
          table,
          symbol === 'PARENT' ? 'parent' : 'children',
          name,
        )
        owner = (symbol === 'PARENT' ? parentKey : childKey).table
      }
      if (token.kind !== 'name' || symbolAt(i + 1) === '(') return
      const isRelation = symbolAt(i - 1) === '(' && ['PARENT', 'CHILD'].includes(symbolAt(i - 2) ?? '')
      const name = isRelation
        ? this.relation(table.set.relations.require(token.text).name)
        : this.columnNamed(symbolAt(i - 1) === '.' ? owner : table, token.text)
      result += text.slice(copied, token.position) + quoteName(name)
      copied = token.end
    })
    return result + text.slice(copied)
  }

  private columnNamed(table: TableCore, name: string): string {
    const column = table.columns.find(name)
    return column ? this.column(column) : name
  }
}
