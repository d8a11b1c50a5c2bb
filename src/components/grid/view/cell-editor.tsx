'use client'
import { type ReactElement, type ReactNode, useRef, useState } from 'react'
import type { CurrencyManager } from '../../../binding/contract.js'
import { isTextElement, typeInto, useLayoutEffect, useStableCallback } from '../../../react/contract.js'
import { DateBox } from '../../inputs/date-box.js'
import { NumberBox } from '../../inputs/number-box.js'
import { type UnmaskedProps, useTextBox } from '../../inputs/use-text-box.js'
import { ComboBox } from '../../lists/combo-box.js'
import { InCellContext } from '../../parts/in-cell.js'
import type { GridColumn } from '../columns/grid-column.js'
import { controlIn } from '../dom/cells.js'
import type { Parts } from '../grid-parts.js'
import type { GridEditorProps } from '../grid-styles.js'

interface CellEditorProps {
  readonly model: Parts<'table' | 'editing'>
  readonly column: GridColumn
  readonly value: unknown
  readonly initialText: string | undefined
}

/** It comes before the control, so the control has the focus, and shows every digit, by the time it takes a key. */
function TakeFocus({ selectAll }: { selectAll: boolean }): ReactElement {
  const ref = useRef<HTMLSpanElement>(null)
  useLayoutEffect(() => {
    const control = controlIn(ref.current!.parentElement!)
    control?.focus({ preventScroll: true })
    if (isTextElement(control))
      control.setSelectionRange(selectAll ? 0 : control.value.length, control.value.length)
  }, [selectAll])
  return <span ref={ref} hidden />
}

/** It comes after a custom editor, and types the key that opened the cell into it, unless the editor has taken that itself. */
function GiveFirstKey({ text, isTaken }: { text: string | undefined; isTaken(): boolean }): ReactElement {
  const ref = useRef<HTMLSpanElement>(null)
  const give = useStableCallback(() => {
    const control = controlIn(ref.current!.parentElement!) as HTMLInputElement | null
    const takesText = control?.matches('[type=number], [type=email]') || isTextElement(control)
    if (text === undefined || !control || !takesText || isTaken() || control.value === text) return
    control.select()
    typeInto(control, text)
  })
  useLayoutEffect(() => give(), [give])
  return <span ref={ref} hidden />
}

function TextEditor(props: UnmaskedProps): ReactElement {
  return useTextBox(props)
}

function CustomEditor({
  render,
  ...props
}: GridEditorProps & { render(props: GridEditorProps): ReactNode }): ReactNode {
  return render(props)
}

/** The form control that suits a column, without its label. */
export function CellEditor({ model, column, value, initialText }: CellEditorProps): ReactElement {
  const { editor, lookup, format, nullText } = column.style
  // A one-line input would drop the line breaks.
  const [multiline] = useState(
    Boolean(column.style.wrap) || (typeof value === 'string' && /[\r\n]/.test(value)),
  )
  const bound = { field: column.field!, bare: true, 'aria-label': column.caption, initialText } as const
  const typed = {
    ...bound,
    source: model.table.source as CurrencyManager,
    updateMode: 'onBlur',
    format,
    nullText,
  } as const
  let control = <TextEditor {...typed} multiline={multiline} />
  if (editor) control = <CustomEditor {...bound} source={model.table.source} render={editor} />
  else if (lookup)
    control = (
      <ComboBox
        {...bound}
        {...(lookup as object)}
        source={typed.source}
        dataSource={column.lookupSource as unknown[]}
      />
    )
  else if (column.kind === 'number') control = <NumberBox {...typed} />
  else if (column.kind === 'date') control = <DateBox {...typed} />
  return (
    <InCellContext.Provider value>
      <TakeFocus selectAll={initialText === undefined} />
      {control}
      {editor && <GiveFirstKey text={initialText} isTaken={() => model.editing.isTyping} />}
    </InCellContext.Provider>
  )
}
