import { BindingSourceClass, CurrencyManager } from '../../binding/contract.js'
import { type DataColumn, type DataRow, DataTable, type TableCore } from '../../data/contract.js'
import { type Strings, watchSource } from '../../react/contract.js'
import { RowbindError } from '../../values/contract.js'
import { DataView } from '../../views/contract.js'
import { LookupIndexes } from './lookup-indexes.js'
import { foldText, searchTexts } from './text-search.js'

/** Looking through a longer list for namesakes would delay its opening. */
const MOST_LABELLED = 20_000

export interface LookupMembers {
  /** A column, or a function of an array's item or a row's values. */
  readonly displayMember?: string | ((item: never) => string)
  readonly valueMember?: string
}

/** A list at one moment, with whatever has been worked out from it. */
class Contents {
  readonly count: number
  readonly indexes: LookupIndexes
  /** By display function. Any column may bear on one, so these do not outlast a change. */
  readonly folded = new WeakMap<object, readonly string[]>()
  /** The texts that several items have, by the folded texts that they were found in. */
  readonly repeated = new WeakMap<readonly string[], ReadonlySet<string>>()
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

  constructor(readonly dataSource: unknown) {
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

  readonly subscribe = (listener: () => void): (() => void) => watchSource(this.source, listener)
}

/** The column that says most about a row to a person: its table's `displayMember`, a name, or else its first text that is not the key. */
export function namingColumn(
  columns: readonly DataColumn[],
  key: DataColumn | undefined,
): DataColumn | undefined {
  const declared = columns[0]?.table.displayMember
  if (declared !== undefined) return columns.find((column) => column === column.core.column(declared)) ?? key
  const texts = columns.filter((column) => column.type === 'string' && column !== key)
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
    const { mirror } = source.bound
    if (mirror && source !== this.list.dataSource) return mirror.itemOf(source.at(index)!.row)
    return Object.fromEntries(source.table.columns.map((column) => [column.name, this.cellAt(index, column)]))
  }

  textAt(index: number): string {
    const { display } = this
    const text =
      typeof display === 'function' ? display(this.itemAt(index) as never) : this.cellAt(index, display)
    return String(text ?? '')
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
    return index >= 0 ? this.textAt(index) : String(value ?? '')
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
    return searchTexts(this.foldedTexts, text).flat()
  }

  /** The index of the one item that `text` can mean. Otherwise it throws, with a message for whoever typed it. */
  match(text: string, strings: Pick<Strings, 'notInList' | 'severalMatches'>): number {
    const [equal, ...partial] = searchTexts(this.foldedTexts, text)
    const typed = text.trim()
    const identical = equal.filter((index) => this.textAt(index).trim() === typed)
    const best = [identical, equal, ...partial].find((group) => group.length > 0)
    if (best?.length === 1) return best[0]!
    throw new RowbindError('Format', best ? strings.severalMatches(typed) : strings.notInList(typed))
  }

  /** The value that `text` stands for: null if it is blank, and otherwise as `match` finds. */
  parse(text: string, strings: Pick<Strings, 'notInList' | 'severalMatches'>): unknown {
    return text.trim() === '' ? null : this.valueAt(this.match(text, strings))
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
  private cellAt(index: number, { store }: DataColumn): unknown {
    const { view, count } = this.list.getContents()
    return index >= 0 && index < count ? store.get(view.recordAt(index)) : null
  }

  private get foldedTexts(): readonly string[] {
    const { view, count, indexes, folded } = this.list.getContents()
    if (count === 0) return []
    const { display } = this
    if (typeof display !== 'function') {
      const fold = (record: number): string => foldText(String(display.store.get(record) ?? ''))
      return (indexes.of(display).folded ??= Array.from(view.records(), fold))
    }
    const fold = (_: unknown, index: number): string => foldText(this.textAt(index))
    if (!folded.has(display)) folded.set(display, Array.from({ length: count }, fold))
    return folded.get(display)!
  }
}
