import type { CSSProperties, HTMLAttributes } from 'react'
import type { PlacedColumn } from '../columns/column-layout.js'
import type { RowFrame } from '../grid-state.js'

type Attributes = HTMLAttributes<HTMLElement> & { key?: string } & Record<`data-${string}`, unknown>

/** A roving tab stop. A nested grid has none: it is entered from the cell that holds it. */
export function focusProps(frame: RowFrame, isActive: boolean): Attributes {
  return { tabIndex: isActive && !frame.isNested ? 0 : -1, 'data-active': isActive || undefined }
}

/** The number of a column among all the cells of a row, counting from 1. */
export function columnNumber(frame: RowFrame, index: number): number {
  return index + (frame.rowHeaderWidth > 0 ? 2 : 1)
}

function cellStyle(frame: RowFrame, { index, pinned, inset }: PlacedColumn): CSSProperties | undefined {
  // Where every column is drawn, the cells fall into place by their order.
  const style =
    frame.columns.length < frame.columnCount ? { gridColumn: columnNumber(frame, index) } : undefined
  return pinned ? { ...style, [pinned === 'start' ? 'insetInlineStart' : 'insetInlineEnd']: inset } : style
}

/** What every cell of a column has, in the header, the body and the footer. */
export function cellProps(frame: RowFrame, placed: PlacedColumn): Attributes {
  const { column, index, pinned } = placed
  return {
    style: cellStyle(frame, placed),
    className: 'rb-grid-cell',
    'aria-colindex': columnNumber(frame, index),
    'data-column': column.name,
    'data-align': column.alignment,
    'data-pinned': pinned || undefined,
  }
}

export function rowProps(frame: RowFrame, line: number, parked = false): Attributes {
  return {
    role: 'row',
    className: 'rb-grid-row',
    'aria-rowindex': frame.headerRowCount + line + 1,
    'data-line': line,
    'data-parked': parked || undefined,
  }
}
