import { BindingSourceClass, CurrencyManager } from '../../binding/contract.js'
import { cellIsComplete } from '../../data/bulk.js'
import { type DataColumn, type DataRow, DataTable, fieldName, type TableCore } from '../../data/contract.js'
import { type Strings, watchSource } from '../../react/contract.js'
import { entryOf, isTextType, RowbindError } from '../../values/contract.js'
import { DataView } from '../../views/contract.js'
import type { LookupColumn } from './list-types.js'
import { LookupIndexes } from './lookup-indexes.js'
import { foldText, searchTexts } from './text-search.js'

/** Looking through a longer list for namesakes would delay its opening. */
const MOST_LABELLED = 20_000
/** How many parts of one list are kept, for rows that each choose from their own. */
const MOST_PARTS = 200

export interface LookupMembers {
  /** A column, or a function of an array's item or a row's values. */
  readonly displayMember?: string | ((item: never) => string)
  readonly valueMember?: string
  readonly columns?: readonly (string | LookupColumn)[]
  readonly searchMembers?: readonly string[]
}

/** A list at one moment, with whatever has been worked out from it. */
class Contents {
  readonly count: number
  readonly indexes: LookupIndexes
  /** By display function. Any column may bear on one, so these do not outlast a change. */
  readonly folded = new WeakMap<object, readonly string[]>()
  /** The texts that several items have, by the folded texts that they were found in. */
  readonly repeated = new WeakMap<readonly string[], ReadonlySet<string>>()
  /** By filter. */
  readonly parts = new Map<string, LookupList>()
  private readonly revision: number
  private readonly settings: object

  constructor(
    readonly view: DataView,
    previous: LookupIndexes | undefined,
  ) {
    this.count = view.count - (view.pendingRow ? 1 : 0)
    this.indexes = previous?.fits(view) ? previous : new LookupIndexes(view)
    if (this.indexes !== previous) previous?.stop()
    this.revision = view.table.core.revision
    this.settings = view.settings
  }

  isOf(view: DataView): boolean {
    return view === this.view && view.settings === this.settings && view.table.core.revision === this.revision
  }
}

/** A data source that is read as a list of choices. It never moves the position. */
export class LookupList {
  readonly source: CurrencyManager
  private kept: Contents | undefined

  /** `whole` is the list that this one is a part of. */
  constructor(
    readonly dataSource: unknown,
    readonly whole?: LookupList,
  ) {
    this.source =
      dataSource instanceof CurrencyManager
        ? dataSource
        : new BindingSourceClass(dataSource, undefined, {}, {})
  }

  /** The one list for a data source. An array has no table to keep it on, so it is shared through `host`. */
  static of(dataSource: unknown, host?: TableCore): LookupList {
    const hasTable = dataSource instanceof DataView || dataSource instanceof CurrencyManager
    const table = dataSource instanceof DataTable ? dataSource.core : hasTable ? dataSource.table.core : host
    if (!table || !(dataSource instanceof Object)) return new LookupList(dataSource)
    const kept = table.lookupLists.get(dataSource)
    const list = kept instanceof LookupList ? kept : new LookupList(dataSource)
    table.lookupLists.set(dataSource, list)
    return list
  }

  /** The same object until the list changes. */
  readonly getContents = (): Contents => {
    const { view } = this.source
    if (!this.kept?.isOf(view)) this.kept = new Contents(view, this.kept?.indexes)
    return this.kept
  }

  /** The items that pass an expression, until the list changes. */
  where(filter: string): LookupList {
    const { view, parts } = this.getContents()
    if (parts.size > MOST_PARTS) parts.clear()
    return entryOf(parts, filter, () => {
      const part = new DataView(view.table, { rowFilter: 'false' })
      part.setAttached(false)
      part.configure({
        ...view.settings,
        ranking: null,
        extraFilters: [...view.settings.extraFilters, filter],
      })
      return new LookupList(part, this)
    })
  }

  readonly subscribe = (listener: () => void): (() => void) => watchSource(this.source, listener)
}

/** The column that says most about a row to a person: its table's `displayMember`, a name, or else its first text that is neither the key nor a choice. */
export function namingColumn(
  columns: readonly DataColumn[],
  key: DataColumn | undefined,
): DataColumn | undefined {
  const declared = columns[0]?.table.displayMember
  if (declared !== undefined) return columns.find((column) => column === column.core.column(declared)) ?? key
  const texts = columns.filter((column) => column.type === 'string' && !column.choices && column !== key)
  const names = texts.filter(({ name }) => /(name|title|label|text)$/i.test(name))
  return names.find(({ name }) => /^(full_?|display_?)?name$/i.test(name)) ?? names[0] ?? texts[0] ?? key
}

/** Turns a list's values into the text shown for them, and back. It is cheap to make: its list keeps the indexes. */
export class Lookup {
  constructor(
    readonly list: LookupList,
    private readonly members: LookupMembers = {},
  ) {}

  get count(): number {
    return this.list.getContents().count
  }

  valueAt(index: number): unknown {
    return this.cellAt(index, this.valueColumn)
  }

  valueIn(row: DataRow): unknown {
    return row.get(this.valueColumn)
  }

  /** An array's own item, or a copy of a row's values. */
  itemAt(index: number): unknown {
    const { source } = this.list
    const whole = this.list.whole ?? this.list
    const { mirror } = whole.source.bound
    if (mirror && whole.source !== whole.dataSource) return mirror.itemOf(source.at(index)!.row)
    return Object.fromEntries(source.table.columns.map((column) => [column.name, this.cellAt(index, column)]))
  }

  /** An item whose text needs a value that is not loaded goes by a plain name, or else by its value. */
  textAt(index: number): string {
    const { display } = this
    if (typeof display !== 'function' && !this.lacks(index, display))
      return String(this.cellAt(index, display) ?? '')
    const { columns } = this.list.source.table
    const lacking = columns.filter((column) => this.lacks(index, column))
    let isWhole = typeof display === 'function'
    if (typeof display === 'function') {
      const item = this.itemAt(index)
      for (const { name } of lacking)
        Object.defineProperty(item, name, { get: () => ((isWhole = false), null) })
      try {
        const text = display(item as never)
        if (isWhole) return String(text ?? '')
      } catch (error) {
        if (isWhole) throw error
      }
    }
    const name = namingColumn(
      columns.filter((column) => !lacking.includes(column)),
      this.valueColumn,
    )
    return String((name && this.cellAt(index, name)) ?? this.valueAt(index) ?? '')
  }

  /** Where a value is in the list, or -1. Text that differs as a key may, by its case, is found too. */
  indexOf(value: unknown): number {
    if (value === null || value === undefined || this.count === 0) return -1
    const { indexes } = this.list.getContents()
    const column = this.valueColumn
    const index = indexes.of(column)
    const found = (index.exact ??= indexes.indexBy(column, (key) => key)).get(value)
    if (found !== undefined) return found
    try {
      const key = column.keyOf(column.convert(value))
      return (index.loose ??= indexes.indexBy(column, column.keyOf)).get(key) ?? -1
    } catch {
      // A value that the column could not hold is not in it.
      return -1
    }
  }

  /** A value that the list lacks is shown as it is. */
  textOf(value: unknown): string {
    const index = this.indexOf(value)
    if (index >= 0) return this.textAt(index)
    const { whole } = this.list
    return whole ? new Lookup(whole, this.members).textOf(value) : String(value ?? '')
  }

  /** Offers only the items that pass an expression. It still knows the texts of the others. */
  where(filter: string | undefined): Lookup {
    return filter && this.count > 0 ? new Lookup(this.list.where(filter), this.members) : this
  }

  /** Whether another item has the same text, apart from case and accents. */
  hasNamesake(index: number): boolean {
    const texts = this.foldedTexts
    const { repeated } = this.list.getContents()
    if (!repeated.has(texts)) {
      const seen = new Set<string>()
      repeated.set(texts, new Set(texts.filter((text) => seen.has(text) || !seen.add(text))))
    }
    return repeated.get(texts)!.has(texts[index]!)
  }

  /** An item's text, with its value where that is all that tells it from another. */
  labelAt(index: number): string {
    const [text, value] = [this.textAt(index), String(this.valueAt(index))]
    const isAmbiguous = this.count <= MOST_LABELLED && value !== text && this.hasNamesake(index)
    return isAmbiguous ? `${text} (${value})` : text
  }

  /** The indexes of the items that hold every word of `text`, whatever their case and accents, best first. */
  search(text: string): number[] {
    return this.ranked(text).flat()
  }

  /** As `search`, in groups of equal merit: the same to the letter, the same but for case, the same start, and the rest. */
  ranked(text: string): [identical: number[], equal: number[], starting: number[], holding: number[]] {
    const columns = this.searchColumns
    const members = [this.foldedTexts, ...columns.map((column) => this.foldedCells(column))]
    const [equal, starting, holding] = searchTexts(members, text)
    const identical = new Set(equal.filter((index) => this.textsAt(index).includes(text.trim())))
    return [[...identical], equal.filter((index) => !identical.has(index)), starting, holding]
  }

  /** All that an item may be called by: its text, and its codes. */
  textsAt(index: number): string[] {
    const codes = this.searchColumns.map((column) => String(this.cellAt(index, column) ?? ''))
    return [this.textAt(index), ...codes].map((text) => text.trim())
  }

  /** An item's values in the `searchMembers`. */
  codesAt(index: number): unknown[] {
    return this.members.searchMembers ? this.searchColumns.map((column) => this.cellAt(index, column)) : []
  }

  /** The one item whose code is `text`, or -1. A name is no code, since a server may have another of that name. */
  indexOfCode(text: string): number {
    if (!this.members.searchMembers || text.trim() === '') return -1
    const [identical, equal] = this.ranked(text)
    const [index, other] = identical.length > 0 ? identical : equal
    if (index === undefined || other !== undefined) return -1
    const { display } = this
    const isName = this.foldedTexts[index] === foldText(text)
    return !isName || (typeof display !== 'function' && display.unique) ? index : -1
  }

  /** The index of the one item that `text` can mean. Otherwise it throws, with a message for whoever typed it. */
  match(text: string, strings: Pick<Strings, 'notInList' | 'severalMatches'>): number {
    const typed = text.trim()
    const best = this.ranked(text).find((group) => group.length > 0)
    if (best?.length === 1) return best[0]!
    throw new RowbindError('Format', best ? strings.severalMatches(typed) : strings.notInList(typed))
  }

  /** The value that `text` stands for: null if it is blank, and otherwise as `match` finds. */
  parse(text: string, strings: Pick<Strings, 'notInList' | 'severalMatches'>): unknown {
    return text.trim() === '' ? null : this.valueAt(this.match(text, strings))
  }

  /** The columns that the list shows side by side. An array has none for a property that no item has. */
  get columns(): (LookupColumn & { readonly data: DataColumn })[] {
    return (this.members.columns ?? []).flatMap((given) => {
      const style = typeof given === 'string' ? { mappingName: given } : given
      return this.columnNamed(style.mappingName).map((data) => ({ ...style, data }))
    })
  }

  /** Where the texts of a column's values are a column of its parent, that one's name in a server's sort. */
  parentFieldOf(data: DataColumn): string | undefined {
    const { table } = this.list.source
    const relation = data.core.parentRelations.find(
      ({ parentTable, parentColumns, childColumns }) =>
        parentTable === table &&
        childColumns.length === 1 &&
        childColumns[0] === data &&
        parentColumns[0] === this.valueColumn,
    )
    const column = relation && this.display
    return column && typeof column !== 'function' ? fieldName({ relation, column }) : undefined
  }

  /** The same members over another list. */
  over(dataSource: unknown): Lookup {
    return new Lookup(LookupList.of(dataSource), this.members)
  }

  private columnNamed(name: string): DataColumn[] {
    const { table, bound } = (this.list.whole ?? this.list).source
    return bound.mirror && !table.hasColumn(name) ? [] : [table.getColumn(name)]
  }

  /** What is searched besides the text. */
  private get searchColumns(): DataColumn[] {
    if (this.count === 0) return []
    const columns =
      this.members.searchMembers?.flatMap((name) => this.columnNamed(name)) ??
      this.columns.map(({ data }) => data).filter(({ type }) => isTextType(type))
    return columns.filter((column) => column !== this.display)
  }

  private get valueColumn(): DataColumn {
    const { table } = this.list.source
    const { valueMember, displayMember } = this.members
    if (valueMember !== undefined) return table.getColumn(valueMember)
    if (table.primaryKey.length === 1) return table.primaryKey[0]!
    return table.getColumn(typeof displayMember === 'string' ? displayMember : 0)
  }

  private get display(): DataColumn | ((item: never) => string) {
    const { table } = this.list.source
    const { displayMember } = this.members
    if (typeof displayMember === 'string') return table.getColumn(displayMember)
    return displayMember ?? namingColumn(table.columns, this.valueColumn)!
  }

  /** A control may still hold an index from before its list shrank. */
  private cellAt(index: number, column: DataColumn): unknown {
    const { view, count } = this.list.getContents()
    return index >= 0 && index < count && !this.lacks(index, column)
      ? column.store.get(view.recordAt(index))
      : null
  }

  private lacks(index: number, column: DataColumn): boolean {
    const { view, count } = this.list.getContents()
    return (
      column.core.coverage.extent !== 'local' &&
      index >= 0 &&
      index < count &&
      !cellIsComplete(view.recordAt(index), column)
    )
  }

  private foldedCells(column: DataColumn): readonly string[] {
    const { view, indexes } = this.list.getContents()
    const fold = (record: number): string => foldText(String(column.store.get(record) ?? ''))
    return (indexes.of(column).folded ??= Array.from(view.records(), fold))
  }

  private get foldedTexts(): readonly string[] {
    const { count, folded } = this.list.getContents()
    if (count === 0) return []
    const { display } = this
    // What is shown for a computed text depends on what is loaded, which the list's indexes do not follow.
    if (typeof display !== 'function' && !(display.isComputed && display.core.coverage.extent !== 'local'))
      return this.foldedCells(display)
    const fold = (_: unknown, index: number): string => foldText(this.textAt(index))
    if (!folded.has(display)) folded.set(display, Array.from({ length: count }, fold))
    return folded.get(display)!
  }
}
