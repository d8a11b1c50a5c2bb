'use client'
import { type ComponentProps, type KeyboardEvent, type MouseEvent, type ReactElement, useState } from 'react'
import { withHandlers } from '../parts/with-handlers.js'
import type { PivotWording } from './axis.js'
import type { CrossTab, Heading } from './cross-tab.js'

const PAGE = 10

interface PivotTableProps extends Omit<ComponentProps<'table'>, 'children'> {
  readonly tab: CrossTab
  /** The rows to draw, of which the last is the grand total, and the place of the first among all. */
  readonly lines: readonly Heading[]
  readonly start: number
  readonly strings: PivotWording['strings']
  onOpen(row: Heading, column: Heading): void
}

/** The header cells of one level. A heading spans those under it and their total, and a total the levels below it. */
function headerCells(
  { columns, layout }: CrossTab,
  level: number,
  strings: PivotWording['strings'],
): ReactElement[] {
  const { length: width } = layout.measures
  const spans = new Map<Heading, number>()
  for (const column of columns) {
    const heading = column.path[level] ?? (column.path.length === level ? column : undefined)
    if (heading) spans.set(heading, (spans.get(heading) ?? 0) + width)
  }
  return Array.from(spans, ([heading, span], i) => {
    const isTotal = heading.path.length === level
    return (
      <th
        key={i}
        scope="col"
        colSpan={span}
        rowSpan={isTotal ? layout.columns.length - level : 1}
        data-total={isTotal || undefined}
        data-wide={span > 1 || undefined}
      >
        {isTotal ? strings.pivotTotal : heading.text}
      </th>
    )
  })
}

/** A cross-tab's cells, with one tab stop that the arrow keys move. */
export function PivotTable({ tab, lines, start, strings, onOpen, ...rest }: PivotTableProps): ReactElement {
  const { rows, columns, measures } = tab.layout
  const width = tab.columns.length * measures.length
  const [wanted, setActive] = useState({ line: 0, cell: 0 })
  const active = { line: Math.min(wanted.line, lines.length - 1), cell: Math.min(wanted.cell, width - 1) }
  const namesMeasures = measures.length > 1 || columns.length === 0
  const headerRows = columns.length + Number(namesMeasures)

  const open = ({ line, cell }: typeof active): void => {
    const [row, column] = [lines[line]!, tab.columns[Math.floor(cell / measures.length)]!]
    if (tab.valueAt(row, column, 0) !== undefined) onOpen(row, column)
  }
  const placeOf = (target: EventTarget): typeof active | undefined => {
    const cell = (target as Element).closest<HTMLTableCellElement>('td[data-line]')
    return cell ? { line: Number(cell.dataset.line), cell: cell.cellIndex - 1 } : undefined
  }
  const onKeyDown = (event: KeyboardEvent<HTMLTableElement>): void => {
    const { key, currentTarget: table } = event
    const far = event.ctrlKey || event.metaKey ? Infinity : 0
    const forward = getComputedStyle(table).direction === 'rtl' ? -1 : 1
    const steps: Record<string, readonly [down: number, across: number]> = {
      ...{ ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -forward], ArrowRight: [0, forward] },
      ...{ PageUp: [-PAGE, 0], PageDown: [PAGE, 0], Home: [-far, -Infinity], End: [far, Infinity] },
    }
    if (event.defaultPrevented || event.altKey || !(key === 'Enter' || Object.hasOwn(steps, key))) return
    event.preventDefault()
    if (key === 'Enter') return open(active)
    const line = Math.max(0, Math.min(active.line + steps[key]![0], lines.length - 1))
    const cell = Math.max(0, Math.min(active.cell + steps[key]![1], width - 1))
    const element = table.rows[headerRows + line]!.cells[cell + 1]!
    element.focus({ preventScroll: true })
    element.scrollIntoView?.({ block: 'nearest', inline: 'nearest' })
  }
  const handlers = {
    onKeyDown,
    onFocus: ({ target }: { target: EventTarget }) => setActive(placeOf(target) ?? active),
    onDoubleClick: ({ target }: MouseEvent) => placeOf(target) && open(placeOf(target)!),
  }

  const corner = (
    <th scope="col" rowSpan={headerRows} className="rb-pivot-corner">
      {!namesMeasures && <strong>{measures[0]!.caption}</strong>}{' '}
      {rows.map(({ look }) => look.caption).join(' / ') || (namesMeasures && strings.pivotAllRows)}
    </th>
  )
  const lineOf = (row: Heading, line: number): ReactElement => (
    <tr
      key={line}
      aria-rowindex={headerRows + 1 + (row.axis ? start + line : tab.rows.length - 1)}
      data-total={row.children.size > 0 || !row.axis || undefined}
    >
      <th
        scope="row"
        style={{ paddingInlineStart: `calc(var(--rb-padding) + ${Math.max(0, row.path.length - 1)}rem)` }}
      >
        {row.axis ? row.text : strings.pivotTotal}
      </th>
      {tab.columns.flatMap((column, i) =>
        measures.map((measure, m) => {
          const cell = i * measures.length + m
          return (
            <td
              key={cell}
              role="gridcell"
              tabIndex={line === active.line && cell === active.cell ? 0 : -1}
              data-line={line}
              data-total={column.children.size > 0 || undefined}
            >
              {measure.textOf(tab.valueAt(row, column, m))}
            </td>
          )
        }),
      )}
    </tr>
  )
  return (
    <table
      {...withHandlers(rest, handlers)}
      role="grid"
      aria-readonly
      aria-rowcount={headerRows + tab.rows.length}
      className="rb-pivot"
      translate="no"
    >
      <thead>
        {columns.map((_, level) => (
          <tr key={level} aria-rowindex={level + 1}>
            {level === 0 && corner}
            {headerCells(tab, level, strings)}
          </tr>
        ))}
        {namesMeasures && (
          <tr aria-rowindex={headerRows}>
            {columns.length === 0 && corner}
            {Array.from({ length: width }, (_, cell) => (
              <th key={cell} scope="col">
                {measures[cell % measures.length]!.caption}
              </th>
            ))}
          </tr>
        )}
      </thead>
      <tbody>{lines.slice(0, -1).map(lineOf)}</tbody>
      <tfoot>{lineOf(lines.at(-1)!, lines.length - 1)}</tfoot>
    </table>
  )
}
