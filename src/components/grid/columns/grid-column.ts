import { shallow } from 'zustand/vanilla/shallow'
import { acceptorOf, editableText, snapshotOf } from '../../../binding/contract.js'
import { choiceNamed, type DataColumn, type DataRelation } from '../../../data/contract.js'
import { isSameList, type Settings } from '../../../react/contract.js'
import {
  type ColumnType,
  createFormatter,
  decimal,
  type Formatter,
  isIntegerType,
  isNumericType,
  isTextType,
  RowbindError,
} from '../../../values/contract.js'
import type { DataRowView } from '../../../views/contract.js'
import { choicesOf } from '../../lists/column-choices.js'
import { Lookup, LookupList } from '../../lists/lookup.js'
import { foldText } from '../../lists/text-search.js'
import type { AnyColumnStyle } from '../grid-styles.js'
import { totalType } from '../rows/total.js'

export type ColumnKind = 'text' | 'number' | 'date' | 'boolean' | 'lookup' | 'link'
export type Wording = Pick<Settings, 'locale' | 'currency' | 'strings'>

const WIDTHS: Readonly<Record<ColumnKind, number>> = {
  text: 160,
  number: 110,
  date: 125,
  boolean: 90,
  lookup: 180,
  link: 130,
}
const AVERAGE_PLACES = 4

function kindOf(type: ColumnType = 'string'): ColumnKind {
  return type === 'boolean'
    ? type
    : isNumericType(type)
      ? 'number'
      : type.startsWith('date')
        ? 'date'
        : 'text'
}

/** Makes a lookup of a column that has choices, unless its style says how to show it. */
export function withChoices(style: AnyColumnStyle, data: DataColumn | undefined): AnyColumnStyle {
  const lookup = !style.lookup && !style.format && choicesOf(data)
  return lookup ? { ...style, lookup } : style
}

/** A column style joined to its table's column: how its values become text and back. It never changes. */
export class GridColumn {
  /** Tells it from the grid's other columns: its id, or else its field. */
  readonly name: string
  /** The name of the table's column that it shows. An unbound column and a link have none. */
  readonly field: string | undefined
  readonly caption: string
  readonly kind: ColumnKind
  readonly alignment: NonNullable<AnyColumnStyle['alignment']>
  readonly width: number
  readonly minWidth: number
  readonly lookup: Lookup | undefined
  /** The lookup's data source, which stays the same array for as long as an inline one has the same items. */
  readonly lookupSource: unknown
  private readonly formatters: Map<ColumnType, Formatter>
  /** By the contents of a lookup's list. */
  private readonly byText = new WeakMap<object, Map<string, number[]>>()

  /** There is no `data` for a link to a relation, nor for a property that no item of an array has yet. */
  constructor(
    readonly style: AnyColumnStyle,
    readonly data: DataColumn | undefined,
    readonly wording: Wording,
    previous?: GridColumn,
    readonly relation?: DataRelation,
  ) {
    const { lookup, format } = (this.style = withChoices(style, data))
    this.field = data?.name ?? style.mappingName
    this.name = style.id ?? this.field ?? ''
    this.caption = style.headerText ?? data?.caption ?? this.name
    const kind = (this.kind = relation ? 'link' : lookup ? 'lookup' : kindOf(data?.type))
    this.alignment =
      style.alignment ?? (kind === 'number' ? 'right' : kind === 'boolean' ? 'center' : 'start')
    const natural = kind === 'date' && data!.type !== 'date' ? 190 : WIDTHS[kind]
    this.width = style.width ?? Math.max(natural, Math.min(240, this.caption.length * 8 + 40))
    this.minWidth = style.minWidth ?? Math.min(40, this.width)
    const sameList = previous && isSameList(previous.lookupSource, lookup?.dataSource)
    this.lookupSource = sameList ? previous.lookupSource : lookup?.dataSource
    this.lookup =
      lookup &&
      new Lookup((sameList && previous.lookup?.list) || LookupList.of(this.lookupSource, data?.core), lookup)
    const formatsAlike =
      previous &&
      previous.data === data &&
      shallow(previous.wording, wording) &&
      shallow(previous.style.format, format)
    this.formatters = formatsAlike ? previous.formatters : new Map()
  }

  /** Whether its values have an order and a text to search. */
  get isPlain(): boolean {
    return this.data !== undefined && this.data.type !== 'binary' && this.data.type !== 'object'
  }

  get listsValues(): boolean {
    return this.style.filterType === 'values' && this.isPlain
  }

  get isText(): boolean {
    return this.kind === 'lookup' || (this.data !== undefined && isTextType(this.data.type))
  }

  /** Whether two values may be shown alike. */
  get mayHideDigits(): boolean {
    return Boolean(this.style.format) || /^(dateTime|double|single)/.test(this.data?.type ?? '')
  }

  /** The items that a row may choose from. */
  lookupFor(item: DataRowView): Lookup | undefined {
    return this.lookup?.where(this.style.lookup!.filter?.({ row: snapshotOf(item) }))
  }

  isWritableIn(item: DataRowView): boolean {
    const { readOnly } = this.style
    return (
      this.isWritable(item.isNew) && !(typeof readOnly === 'function' && readOnly({ row: snapshotOf(item) }))
    )
  }

  /** Whether it takes values, as far as the column itself has a say. */
  isWritable(inNewRow: boolean): boolean {
    const { data, style } = this
    if (!data || data.isComputed || (style.readOnly ?? data.autoIncrement !== undefined) === true)
      return false
    // A read-only column takes a value in a new row, unless the database supplies it.
    const isOpen = !data.readOnly || (inNewRow && !data.generated)
    return isOpen && (this.isPlain || Boolean(style.editor ?? style.lookup))
  }

  textOf(value: unknown): string {
    const { format, nullText = '' } = this.style
    if (value === null || value === undefined || !this.data) return nullText
    if (this.lookup) return this.lookup.textOf(value)
    return typeof format === 'function' ? format(value) : this.formatter(this.data.type).format(value)
  }

  /** The text shown where that reads back as the same value, and otherwise one with every digit. */
  exactTextOf(value: unknown): string {
    if (value === null || !this.data) return ''
    if (this.lookup) return this.lookup.textOf(value)
    if (this.isText) return value as string
    const shown = this.textOf(value)
    if (isIntegerType(this.data.type) && !this.style.format && shown !== this.style.nullText) return shown
    return editableText(value, shown, (text) => this.parse(text), this.formatter(this.data.type))
  }

  /** Throws, with a message for whoever typed or pasted the text. */
  parse(text: string, lookup = this.lookup): unknown {
    if (text === this.style.nullText) return null
    const data = this.data!
    return data.convert(lookup ? this.lookUp(lookup, text) : this.formatter(data.type).parse(text))
  }

  totalTextOf(total: unknown): string {
    const { total: kind, format } = this.style
    if (total === null) return ''
    if (kind === 'count') return (total as number).toLocaleString(this.wording.locale)
    if (kind === 'min' || kind === 'max') return this.textOf(total)
    const type = totalType(kind!, this.data!)
    // A format function expects the column's own type of value.
    if (typeof format === 'function') return format(this.data!.type === type ? total! : Number(total))
    // A sum of integers is a decimal, which has no D or X format.
    if (typeof format === 'string' && /^[dx]\d*$/i.test(format) && type === 'decimal') return total as string
    const rounds = kind === 'avg' && type === 'decimal' && format === undefined
    return this.formatter(type).format(rounds ? decimal.round(total as string, AVERAGE_PLACES) : total)
  }

  /** Unlike typing, where a person sees the match, pasting takes only an item's whole text. */
  private lookUp(lookup: Lookup, text: string): unknown {
    const { strings } = this.wording
    const wanted = text.trim()
    if (wanted === '') return null
    const contents = lookup.list.getContents()
    if (!this.byText.has(contents)) {
      const indexes = new Map<string, number[]>()
      for (let i = 0; i < lookup.count; i++) {
        for (const folded of new Set(lookup.textsAt(i).map(foldText)))
          if (!indexes.get(folded)?.push(i)) indexes.set(folded, [i])
      }
      this.byText.set(contents, indexes)
    }
    const chosen = lookup.list.dataSource === this.data?.choices ? choiceNamed(this.data!, wanted) : undefined
    if (chosen !== undefined) return chosen
    const alike = this.byText.get(contents)!.get(foldText(wanted)) ?? []
    const found = alike.length > 1 ? alike.filter((i) => lookup.textsAt(i).includes(wanted)) : alike
    if (found.length === 1) return lookup.valueAt(found[0]!)
    throw new RowbindError(
      'Format',
      alike.length > 0 ? strings.severalMatches(wanted) : strings.notInList(wanted),
    )
  }

  private formatter(type: ColumnType): Formatter {
    let formatter = this.formatters.get(type)
    if (!formatter) {
      const { locale, currency, strings } = this.wording
      const { scale, precision } = this.data!
      const format = typeof this.style.format === 'function' ? undefined : this.style.format
      formatter = createFormatter({
        type,
        scale,
        precision,
        format,
        locale,
        currency,
        strings,
        accepts: acceptorOf(this.data),
      })
      this.formatters.set(type, formatter)
    }
    return formatter
  }
}
