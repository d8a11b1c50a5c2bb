import { ERRORS, NONE } from '../../data/bulk.js'
import type { SetCore, TableCore } from '../../data/contract.js'
import { MAX_DEPTH } from '../limits.js'
import type { Markup } from '../syntax/markup.js'
import { DIFFGR, encodeName, MSDATA, XS, XSI } from '../syntax/names.js'
import { type Prefixes, Tag } from '../syntax/tag.js'
import type { TimeZone } from '../cells/time-zone.js'
import { instanceType, valueText } from '../cells/write-value.js'
import { xsdTypeOf } from '../cells/xsd-types.js'
import { type ColumnMap, mapTables, type TableMap } from './table-map.js'

/** Writes a data set's rows, plainly or as a DiffGram. */
export class RowWriter {
  private readonly maps: Map<TableCore, TableMap>
  private readonly written = new Map<TableCore, Uint8Array>()
  private isDiffGram = false
  private isWritingOriginals = false

  constructor(
    private readonly set: SetCore,
    private readonly out: Markup,
    private readonly zone: TimeZone | undefined,
  ) {
    this.maps = mapTables(set)
    for (const table of set.tables.items) this.written.set(table, new Uint8Array(table.rows.current.length))
  }

  /** The data set's element, with whatever `first` writes and then the current rows. */
  document(first?: () => void): void {
    const roots = [...this.maps.values()].filter((map) => map.nestedParents.length === 0)
    const isOneRow =
      roots.length === 1 &&
      roots[0]!.table.rows.order.length === 1 &&
      roots[0]!.table.changeCounts.deleted === 0
    if (!first && this.set.settings.xml?.rootIsTable && isOneRow && !this.hasLooseRows())
      this.currentRows(new Map())
    else this.root(new Map(), first)
  }

  diffGram(): void {
    this.isDiffGram = true
    const { out } = this
    const tables = this.set.tables.items
    const prefixes = new Map([
      ['msdata', MSDATA],
      ['diffgr', DIFFGR],
    ])
    out.element('diffgr:diffgram', { 'xmlns:msdata': MSDATA, 'xmlns:diffgr': DIFFGR }, () => {
      if (tables.some((table) => table.rows.order.length > 0)) this.root(prefixes)
      if (tables.some(({ changeCounts }) => changeCounts.modified + changeCounts.deleted > 0)) {
        this.isWritingOriginals = true
        out.element('diffgr:before', {}, () => this.maps.forEach((map) => this.originals(map, prefixes)))
      }
      if (tables.some((table) => table.withErrors.size > 0)) {
        out.element('diffgr:errors', {}, () => this.maps.forEach((map) => this.errors(map, prefixes)))
      }
    })
  }

  private root(prefixes: Prefixes, first?: () => void): void {
    const { namespace = '', prefix } = this.set.settings.xml ?? {}
    const tag = new Tag(prefixes, encodeName(this.set.name), namespace, prefix)
    this.out.element(tag.name, tag.attributes, () => {
      first?.()
      this.currentRows(tag.prefixes)
    })
  }

  private hasParent({ nestedParents }: TableMap, record: number): boolean {
    return nestedParents.some(({ parentKey, childKey }) => {
      const key = childKey.of(record)
      return key !== null && parentKey.current.first(key) !== NONE
    })
  }

  private hasLooseRows(): boolean {
    return [...this.maps.values()].some((map) => {
      const { order, current } = map.table.rows
      return (
        map.nestedParents.length > 0 &&
        order.toArray().some((slot) => current[slot] !== NONE && !this.hasParent(map, current[slot]!))
      )
    })
  }

  private currentRows(prefixes: Prefixes): void {
    // The second round finds rows that are their own ancestors, which no top-level row leads to.
    for (const topLevelOnly of [true, false]) {
      for (const map of this.maps.values()) {
        const { order, current } = map.table.rows
        for (const slot of order.toArray()) {
          if (current[slot] === NONE || (topLevelOnly && this.hasParent(map, current[slot]!))) continue
          this.currentRow(map, slot, prefixes)
        }
      }
    }
  }

  private currentRow(map: TableMap, slot: number, prefixes: Prefixes): void {
    const { table } = map
    const written = this.written.get(table)!
    if (written[slot]) return
    written[slot] = 1
    if (this.out.depth > MAX_DEPTH - 10) {
      throw table.error(
        'Argument',
        `Rows of ${table.name} nest too deep: XML is limited to ${MAX_DEPTH} levels. Write the relation without nesting.`,
        slot,
      )
    }
    const record = table.rows.current[slot]!
    const tag = this.rowTag(map, slot, prefixes)
    if (this.isDiffGram) {
      const state = table.stateOf(slot)
      if (state !== 'unchanged')
        tag.attributes['diffgr:hasChanges'] = state === 'added' ? 'inserted' : 'modified'
    }
    this.row(map, tag, record, () => {
      for (const { parentKey, childKey } of map.nestedChildren) {
        const key = parentKey.of(record)
        for (const child of key === null ? [] : childKey.slots(key, 'current')) {
          this.currentRow(this.maps.get(childKey.table)!, child, tag.prefixes)
        }
      }
    })
  }

  private rowTag({ table, tag: name, namespace }: TableMap, slot: number, prefixes: Prefixes): Tag {
    const tag = new Tag(prefixes, name, namespace, table.face.xml.prefix)
    if (!this.isDiffGram) return tag
    const index = table.rows.indexOf(slot)
    tag.attributes['diffgr:id'] = table.name + (index + 1)
    tag.attributes['msdata:rowOrder'] = index
    if (table.withErrors.has(slot)) tag.attributes['diffgr:hasErrors'] = true
    return tag
  }

  private originals(map: TableMap, prefixes: Prefixes): void {
    const { table } = map
    for (const slot of table.inTableOrder(table.changed)) {
      const record = table.rows.original[slot]!
      if (record === NONE) continue
      const tag = this.rowTag(map, slot, prefixes)
      if (table.stateOf(slot) === 'modified') tag.attributes['diffgr:hasErrors'] = undefined
      else {
        for (const { parentKey, childKey } of map.nestedParents) {
          const key = childKey.of(record)
          const [parent] = key === null ? [] : parentKey.slots(key, 'original')
          if (parent !== undefined)
            tag.attributes['diffgr:parentId'] =
              parentKey.table.name + (parentKey.table.rows.indexOf(parent) + 1)
        }
      }
      this.row(map, tag, record, () => {
        // ADO.NET looks for an original attribute by a name that this one cannot have, but takes an element for it.
        for (const cell of map.columns)
          if (cell.mapping === 'attribute' && cell.column.name === 'xmlns')
            this.cell(cell, record, tag.prefixes)
      })
    }
  }

  private errors(map: TableMap, prefixes: Prefixes): void {
    const { table } = map
    for (const slot of table.inTableOrder(table.withErrors)) {
      const { row, columns } = table.objects.rowAt(slot)[ERRORS]!
      const tag = new Tag(prefixes, map.tag, map.namespace, table.face.xml.prefix)
      const attributes = {
        ...tag.attributes,
        'diffgr:id': table.name + (table.rows.indexOf(slot) + 1),
        'diffgr:Error': row || undefined,
      }
      this.out.element(tag.name, attributes, () => {
        for (const { column, tag: name, namespace } of map.columns.filter(({ column }) =>
          columns.has(column),
        )) {
          const cell = new Tag(tag.prefixes, name, namespace, column.xml.prefix)
          this.out.element(cell.name, { ...cell.attributes, 'diffgr:Error': columns.get(column) })
        }
      })
    }
  }

  private row(map: TableMap, tag: Tag, record: number, children?: () => void): void {
    for (const { column, mapping, tag: name, namespace } of map.columns) {
      const isWritten = mapping === 'attribute' || (mapping === 'hidden' && this.isDiffGram)
      const value = isWritten ? column.store.get(record) : null
      if (value === null) continue
      const text = valueText(value, column, this.zone)
      if (mapping === 'hidden') tag.attributes[`msdata:hidden${encodeName(column.name)}`] = text
      else tag.set(name, text, namespace, column.xml.prefix)
    }
    if (map.text) {
      const value = map.text.column.store.get(record)
      if (value === null) tag.set('nil', 'true', XSI, 'xsi')
      const text = value === null ? undefined : valueText(value, map.text.column, this.zone)
      // A row's empty element would be read as null.
      if (text === '') return this.out.emptyText(tag.name, tag.attributes)
      return this.out.leaf(tag.name, tag.attributes, text ?? '')
    }
    this.out.element(tag.name, tag.attributes, () => {
      for (const cell of map.columns) if (cell.mapping === 'element') this.cell(cell, record, tag.prefixes)
      children?.()
    })
  }

  private cell({ column, tag: name, namespace }: ColumnMap, record: number, prefixes: Prefixes): void {
    const value = column.store.get(record)
    if (value === null) return
    const tag = new Tag(prefixes, name, namespace, column.xml.prefix)
    if (column.type === 'object') {
      tag.set('type', `xs:${xsdTypeOf(instanceType(value))}`, XSI, 'xsi')
      tag.attributes['xmlns:xs'] = XS
    }
    const text = valueText(value, column, this.zone)
    // Among original values, ADO.NET reads an empty element as null unless it is text. Base64 ignores a space.
    const needsSpace = text === '' && column.type === 'binary' && this.isWritingOriginals
    this.out.leaf(tag.name, tag.attributes, needsSpace ? ' ' : text)
  }
}
