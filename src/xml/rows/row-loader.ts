import type { DataRelation, SetCore } from '../../data/contract.js'
import { NONE } from '../../data/bulk.js'
import type { Warnings } from '../problems.js'
import { isDirective } from '../schema/outline.js'
import { decodeName, DIFFGR, MSDATA, XS, XSI } from '../syntax/names.js'
import { attributeOf, type XmlElement, type XmlHandler } from '../syntax/parse.js'
import type { TimeZone } from '../cells/time-zone.js'
import { type IncomingRow, IncomingTable } from './incoming-table.js'
import type { ColumnMap } from './table-map.js'
import { whySkipped } from './why-skipped.js'

/**
 * What the elements are. `inferred` rows are `plain` ones for which ADO.NET puts parents before their children;
 * `current` and `before` are the two parts of a DiffGram.
 */
export type RowSource = 'plain' | 'inferred' | 'fragment' | 'current' | 'before'

interface OpenRow {
  readonly target: IncomingTable
  readonly row: IncomingRow
  readonly record: number
  readonly found: boolean[]
  /** A root that is named like both the data set and a table is a row only if something in it belongs to one. */
  doubtful: boolean
  /** Whether it has its place among the incoming rows. */
  placed: boolean
}

/** An open element: a row, a cell of `row`, or neither. */
interface Frame {
  readonly element: XmlElement
  readonly row: OpenRow | undefined
  readonly isRow: boolean
  /** The column that takes its text. */
  readonly cell: ColumnMap | undefined
  /** The outermost element around here that nothing matched. */
  readonly stray: XmlElement | undefined
  text: string | undefined
  /** ADO.NET takes only the first run of text. */
  textEnded: boolean
}

const isNil = (element: XmlElement): boolean =>
  /^\s*(?:true|1)\s*$/.test(attributeOf(element, 'nil', XSI) ?? '')

/** Matches elements to tables and columns as ADO.NET does, looking inside those that match nothing. */
export class RowLoader implements XmlHandler {
  readonly tables: Map<string, IncomingTable>
  private readonly path: Frame[] = []
  /** Nested rows, parents first. Their keys are copied when the outermost row ends and all are known. */
  private readonly nested: [DataRelation, parent: number, child: number][] = []
  private skipped = 0

  constructor(
    private readonly set: SetCore,
    public source: RowSource,
    private readonly warnings: Warnings,
    zone: TimeZone | undefined,
  ) {
    this.tables = new Map(set.tables.items.map((table) => [table.name, new IncomingTable(table, zone)]))
  }

  tableFor({ name, namespace }: XmlElement): IncomingTable | undefined {
    const target = this.tables.get(decodeName(name))
    return target?.namespace === namespace ? target : undefined
  }

  open(element: XmlElement): void {
    if (this.skipped > 0 || (element.namespace === XS && element.name === 'schema'))
      return void this.skipped++
    const parent = this.path[this.path.length - 1]
    const row = parent?.row
    if (parent?.text) parent.textEnded = true
    const cell = row?.target.columnNamed(element.name)
    if (row && cell?.mapping === 'element' && cell.namespace === element.namespace)
      return this.openCell(element, row, cell)
    // The writer repeats this one attribute as an element, for ADO.NET.
    if (
      this.source === 'before' &&
      cell?.column.name === 'xmlns' &&
      cell.namespace === element.namespace &&
      row!.found[cell.column.ordinal]
    )
      return void this.skipped++

    const isWrapper = !parent && this.source !== 'fragment'
    const target = isWrapper && this.isDiffGram ? undefined : this.tableFor(element)
    if (target) return this.openRow(element, target, row, isWrapper && target.table.name === this.set.name)
    const stray = isWrapper ? undefined : (parent?.stray ?? element)
    this.push(element, row, false, undefined, stray)
    if (!element.attributes.every(isDirective)) this.skip(stray ?? element, row)
  }

  text(text: string): void {
    if (this.skipped > 0) return
    const frame = this.path[this.path.length - 1]!
    const around = frame.stray && this.path.findLast(({ cell, isRow }) => cell || isRow)
    if (frame.cell && !frame.textEnded) frame.text = (frame.text ?? '') + text
    else if (around && !around.isRow && !around.text) {
      // A cell's first text counts even inside other markup.
      Object.assign(around, { text, textEnded: true })
      this.skip(frame.stray!, frame.row)
    } else if (frame.stray) this.skip(frame.stray, frame.row)
    else if (text.trim() !== '') {
      const why = frame.cell ? 'only the text before a comment or an element is read' : 'no column takes it'
      this.warnings.add('skippedData', `Text in <${frame.element.name}> was skipped: ${why}.`, frame.element)
    }
  }

  aside(): void {
    const frame = this.path.at(-1)
    if (frame?.text) frame.textEnded = true
  }

  close(): void {
    if (this.skipped > 0) return void this.skipped--
    const { element, row, isRow, cell, text } = this.path.pop()!
    if (!row) return
    // An empty cell is empty text. So is an empty row's text, but only when the schema is inferred.
    const emptyIsText = !isRow || (this.source === 'inferred' && cell?.column.type === 'string')
    const isNull = text === undefined && (!emptyIsText || isNil(element))
    if (cell && !isNull) row.target.write(row.record, cell.column, text ?? '', element)
    if (!isRow) return
    if (cell && !isNull) row.found[cell.column.ordinal] = true
    this.closeRow(row)
  }

  private get isDiffGram(): boolean {
    return this.source === 'current' || this.source === 'before'
  }

  private push(
    element: XmlElement,
    row: OpenRow | undefined,
    isRow: boolean,
    cell?: ColumnMap,
    stray?: XmlElement,
  ): void {
    this.path.push({ element, row, isRow, cell, stray, text: undefined, textEnded: false })
  }

  private skip(element: XmlElement, row: OpenRow | undefined): void {
    this.warnings.add('skippedData', whySkipped(element, row?.target, this.tables), element)
  }

  private skipAttribute(name: string, element: XmlElement): void {
    this.warnings.add(
      'skippedData',
      `The attribute ${name} of <${element.name}> was skipped: no column takes it.`,
      element,
    )
  }

  private openCell(element: XmlElement, row: OpenRow, cell: ColumnMap): void {
    const { ordinal, name } = cell.column
    if (row.found[ordinal]) {
      const message = `A second <${element.name}> was skipped: a row has one value for ${row.target.table.name}.${name}.`
      this.warnings.add('skippedData', message, element)
      return void this.skipped++
    }
    row.found[ordinal] = true
    row.doubtful = false
    for (const attribute of element.attributes)
      if (!isDirective(attribute)) this.skipAttribute(attribute.name, element)
    this.push(element, row, false, cell)
  }

  private openRow(
    element: XmlElement,
    target: IncomingTable,
    parent: OpenRow | undefined,
    doubtful: boolean,
  ): void {
    const { row, record } = this.startRow(element, target)
    const open: OpenRow = { target, row, record, found: [], doubtful, placed: false }
    for (const attribute of element.attributes) {
      const isHidden =
        this.isDiffGram && attribute.namespace === MSDATA && attribute.name.startsWith('hidden')
      const map = target.columnNamed(isHidden ? attribute.name.slice('hidden'.length) : attribute.name)
      if (map && (isHidden || (map.mapping === 'attribute' && map.namespace === attribute.namespace))) {
        target.write(open.record, map.column, attribute.value, element)
        open.found[map.column.ordinal] = true
        open.doubtful = false
      } else if (isHidden || !isDirective(attribute)) this.skipAttribute(attribute.name, element)
    }
    for (const relation of parent?.target.nestedChildren ?? []) {
      if (relation.childKey.table !== target.table) continue
      this.nested.push([relation, parent!.record, open.record])
      parent!.doubtful = false
    }
    if (this.source === 'inferred' && !open.doubtful) this.startEarly(open)
    this.push(element, open, true, target.text)
  }

  private startRow(element: XmlElement, target: IncomingTable): { row: IncomingRow; record: number } {
    const id = this.isDiffGram ? attributeOf(element, 'id', DIFFGR) : undefined
    const namesake = this.source === 'before' && id !== undefined ? target.byId.get(id) : undefined
    const known = namesake?.current === NONE ? undefined : namesake
    const slot = known?.slot ?? target.table.rows.allocateSlot()
    const record = target.table.newRecord(slot)
    const position = this.isDiffGram ? Number(attributeOf(element, 'rowOrder', MSDATA)) : NaN
    const row = known ?? {
      slot,
      original: NONE,
      current: NONE,
      order: position >= 0 ? Math.trunc(position) : Infinity,
    }
    if (this.source === 'before') row.original = record
    else row.current = record
    if (this.source === 'current' && attributeOf(element, 'hasChanges', DIFFGR) === undefined)
      row.original = record
    if (id !== undefined) target.byId.set(id, row)
    if (this.source === 'before' && !known) target.rows.push(row)
    return { row, record }
  }

  private startEarly(open: OpenRow): void {
    const { target, row, record, found } = open
    target.rows.push(row)
    open.placed = true
    for (const { column, mapping } of target.columns) {
      if (mapping !== 'hidden') continue
      column.initialize(record)
      found[column.ordinal] = true
    }
  }

  private closeRow({ target, row, record, found, doubtful, placed }: OpenRow): void {
    if (!this.isDiffGram && !doubtful) {
      for (const { column, mapping } of target.columns) {
        // A missing element means null, so a default applies only where null could not have been written.
        if (!found[column.ordinal] && (column.counter || !column.allowNull || mapping === 'hidden'))
          column.initialize(record)
      }
    }
    if (this.source !== 'before' && !doubtful && !placed) target.rows.push(row)
    if (this.path.at(-1)?.row) return
    for (const [{ parentKey, childKey }, parent, child] of this.nested) {
      childKey.columns.forEach((column, i) =>
        column.store.set(child, parentKey.columns[i]!.store.get(parent)),
      )
    }
    this.nested.length = 0
  }
}
