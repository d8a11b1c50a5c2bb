import type { CSSProperties, HTMLAttributes } from 'react'
import type { PlacedColumn } from '../columns/column-layout.js'
import type { RowFrame } from '../grid-state.js'

type Attributes = HTMLAttributes<HTMLElement> & Record<`data-${string}`, unknown>

/** A roving tab stop. A nested grid has none: it is entered from the cell that holds it. */
export function focusProps(frame: RowFrame, isActive: boolean): Attributes {
  return { tabIndex: isActive && !frame.isNested ? 0 : -1, 'data-active': isActive || undefined }
}

/** The number of a column among all the cells of a row, counting from 1. */
export function columnNumber(frame: RowFrame, index: number): number {
  return index + (frame.rowHeaderWidth > 0 ? 2 : 1)
}

/** What every cell of a column has, in the header, the body and the footer. */
export function cellProps(frame: RowFrame, { column, index, pinned, inset }: PlacedColumn): Attributes {
  const number = columnNumber(frame, index)
  const style: CSSProperties = { gridColumn: number }
  if (pinned) style[pinned === 'start' ? 'insetInlineStart' : 'insetInlineEnd'] = inset
  return {
    style,
    className: 'rb-grid-cell',
    'aria-colindex': number,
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
