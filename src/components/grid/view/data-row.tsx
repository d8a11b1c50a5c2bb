'use client'
import { createElement, type CSSProperties, memo, type ReactElement, type ReactNode, useContext } from 'react'
import { type AllStrings, useSettings } from '../../../react/contract.js'
import { classNames } from '../../parts/class-names.js'
import { Icon } from '../../parts/icon.js'
import type { PlacedColumn } from '../columns/column-layout.js'
import type { Parts } from '../grid-parts.js'
import type { GapState, LineState, NewLineState, RowFrame, RowState } from '../grid-state.js'
import type { GridCell } from '../grid-styles.js'
import { WHOLE_ROW } from '../interaction/active-cell.js'
import { CellEditor } from './cell-editor.js'
import { cellProps, focusProps, rowProps } from './cell-props.js'
import { GridClassesContext } from './grid-classes.js'
import { Total } from './summary-rows.js'
import { GridIcon } from './grid-icon.js'
import { Expander, RowHeader } from './row-header.js'

export interface LineProps<State extends LineState> {
  readonly model: Parts<'table' | 'editing'>
  readonly frame: RowFrame
  readonly state: State
}

const HANDLE = <span className="rb-grid-handle" aria-hidden />

const isSelected = ({ selected }: LineState, index: number): true | undefined =>
  (selected && selected[0] <= index && index <= selected[1]) || undefined

function statusIcon({ rowError, elsewhere, isEditing, isCurrent, status }: RowState): ReactNode {
  if (rowError) return <Icon name="error" />
  if (elsewhere) return <GridIcon name="elsewhere" />
  if (isEditing) return <Icon name="edit" />
  if (isCurrent) return <GridIcon name="current" />
  if (status === 'modified') return <GridIcon name="modified" />
  return status !== 'unchanged' && <Icon name={status === 'added' ? 'add' : 'close'} />
}

function statusText(state: RowState, strings: AllStrings, numbers: Intl.NumberFormat): string {
  const { gridAdded: added, gridModified: modified, gridDeleted: deleted } = strings
  const parts = [
    strings.gridRow(numbers.format(state.index + 1)),
    state.isCurrent && strings.gridCurrent,
    state.isEditing && strings.gridEditing,
    { added, modified, deleted, unchanged: false }[state.status],
    state.rowError && strings.gridHasErrors,
    state.elsewhere,
  ]
  return parts.filter(Boolean).join(', ')
}

/** A component of its own, so that a custom cell may use hooks, and an inline one is not mounted anew. */
const CustomCell = memo(function CustomCell({
  render,
  ...cell
}: GridCell & Partial<{ rowView: unknown }> & { render(cell: GridCell): ReactNode }) {
  return render(cell)
})

interface DataRowProps extends LineProps<RowState> {
  /** Writes row numbers. One serves all the rows, since it is slow to make. */
  readonly numbers: Intl.NumberFormat
}

export const DataRow = memo(function DataRow({ model, frame, state, numbers }: DataRowProps): ReactElement {
  const { strings } = useSettings()
  const { values: row, editor, node } = state
  const classes = useContext(GridClassesContext)

  const cellOf = (placed: PlacedColumn): ReactElement => {
    const { column, index } = placed
    const { cell: render, className } = column.style
    const value = column.data ? row[column.field!] : null
    const text = state.lookupTexts[index] ?? column.textOf(value)
    const lock = state.locks[index]
    const readOnly = state.readOnly || lock !== undefined || !column.isWritable(state.isNew)
    const isEditing = editor?.name === column.name
    const original = state.originals[index]
    const error = state.errors[index]
    const missing = state.missing[index]
    const cell = () =>
      column.field === undefined
        ? { value, text, row, rowView: state.item, source: model.table.source }
        : { value, text, row }
    let content: ReactNode = text
    if (isEditing) content = <CellEditor {...{ model, column, value }} initialText={editor.initialText} />
    else if (missing) content = missing
    else if (render) content = <CustomCell render={render} {...cell()} />
    else if (column.relation) {
      content = (
        <span role="link" className="rb-grid-link">
          {column.caption}
          <Icon name="next" />
        </span>
      )
    } else if (column.kind === 'boolean' && !column.style.format) {
      content = (
        <span
          role="checkbox"
          className="rb-check"
          aria-label={column.caption}
          aria-checked={value === null ? 'mixed' : value === true}
          aria-readonly={readOnly || undefined}
          data-checked={value === true || undefined}
        />
      )
    }
    // Scrolling makes cells by the hundred, and React goes through every prop, so a cell has only those that it needs.
    const props = Object.assign(cellProps(frame, placed), focusProps(frame, state.active === index))
    props.role = 'gridcell'
    props.key = column.name
    if (className || classes.cell) {
      const own = typeof className === 'function' ? className(cell()) : className
      props.className = classNames(props.className, classes.cell, own)
    }
    if (lock !== undefined) {
      props.title = lock
      props['data-locked'] = true
    }
    if (original !== undefined) {
      props.title = strings.gridOriginal(original || strings.gridBlank)
      props['data-changed'] = true
    }
    if (error !== undefined) {
      props.title = error
      props['aria-invalid'] = props['data-invalid'] = true
    }
    if (isSelected(state, index)) props['aria-selected'] = props['data-selected'] = true
    if (readOnly) props['aria-readonly'] = true
    if (isEditing) props['data-editing'] = true
    else if (missing !== undefined || (value === null && !render)) props['data-null'] = true
    if (typeof content !== 'string') props['data-flex'] = true
    if (column.style.wrap) {
      props['data-wrap'] = true
      // The row keeps its height while the editor stands in for the text.
      if (isEditing) props['data-text'] = text
    }
    const total = isEditing ? undefined : node?.totals[index]
    if (total) {
      props['data-flex'] = true
      content = (
        <>
          <span className="rb-grid-branch" title={strings.gridBranchTotal(total)}>
            {column.style.total === 'sum' && 'Σ '}
            <Total placed={placed} text={total} />
          </span>{' '}
          {content}
        </>
      )
    }
    if (node && index === frame.treeColumn) {
      props['data-tree'] = true
      props.style = { ...props.style, '--rb-grid-level': node.level } as CSSProperties
      if (node.expanded !== undefined && !isEditing)
        content = (
          <>
            <Expander expanded={node.expanded} />
            {content}
          </>
        )
    }
    const handle = state.handle === index && (!readOnly || state.selected)
    if (handle) props['data-handle'] = true
    // Text alone needs no node of React's.
    return typeof content === 'string' && !handle
      ? createElement('div', props, content)
      : createElement('div', props, content, handle && HANDLE)
  }

  return (
    <div
      {...rowProps(frame, state.line, state.parked)}
      {...(frame.isTree && focusProps(frame, state.active === WHOLE_ROW))}
      className={classNames('rb-grid-row', classes.row, state.className)}
      aria-level={frame.isTree ? (node ?? state).level + 1 : undefined}
      {...(node && { 'aria-posinset': node.position, 'aria-setsize': node.siblings })}
      aria-expanded={node?.expanded ?? state.expanded}
      aria-selected={state.rowSelected || Boolean(state.isTicked)}
      aria-current={state.isCurrent || undefined}
      data-current={state.isCurrent || undefined}
      data-selected={state.rowSelected || state.isTicked || undefined}
      data-state={state.status}
      data-invalid={state.rowError !== undefined || undefined}
      data-elsewhere={state.elsewhere !== undefined || undefined}
      data-alternate={state.index % 2 === 1 || undefined}
    >
      <RowHeader
        frame={frame}
        label={statusText(state, strings, numbers)}
        title={state.rowError ?? state.elsewhere}
        expanded={state.expanded}
        tick={
          state.isTicked === undefined ? undefined : { checked: state.isTicked, label: strings.gridTickRow }
        }
        gripLabel={frame.hasGrips && !state.readOnly ? strings.gridMoveRow : undefined}
        deleteLabel={
          frame.hasDeleteButtons && state.status !== 'deleted' && !state.isKept
            ? strings.gridDeleteRows(1)
            : undefined
        }
      >
        {statusIcon(state)}
      </RowHeader>
      {frame.columns.map(cellOf)}
    </div>
  )
})

/** The new-row line, or a row that is still on a server. That takes the focus too, so no key reaches another row. */
export const EmptyLine = memo(function EmptyLine({
  frame,
  state,
}: LineProps<NewLineState | GapState>): ReactElement {
  const { strings } = useSettings()
  const isNew = state.kind === 'new'
  const first =
    isNew && frame.columns.find(({ column }) => column.isWritable(true) && column.kind !== 'boolean')
  return (
    <div
      {...rowProps(frame, state.line, state.parked)}
      aria-level={frame.isTree ? 1 : undefined}
      aria-selected={state.rowSelected}
      data-state={state.kind}
    >
      <RowHeader frame={frame} label={isNew ? strings.gridNewRow : strings.notLoaded}>
        {isNew && <Icon name="add" />}
      </RowHeader>
      {frame.columns.map((placed) => (
        <div
          key={placed.column.name}
          role="gridcell"
          {...cellProps(frame, placed)}
          {...focusProps(frame, state.active === placed.index)}
          aria-selected={isSelected(state, placed.index)}
          aria-readonly={!isNew || !placed.column.isWritable(true) || undefined}
          data-hint={placed === first ? strings.gridNewRow : undefined}
        >
          {!isNew && <span role="img" aria-label={strings.notLoaded} className="rb-grid-gap" />}
        </div>
      ))}
    </div>
  )
})
