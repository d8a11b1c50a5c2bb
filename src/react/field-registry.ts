import { type CurrencyManager, sourcesOn } from '../binding/contract.js'
import { DataRow, type TableCore } from '../data/contract.js'
import { RowbindError } from '../values/contract.js'
import { focusedNear } from './page.js'

/** A bound control that is on the page. */
export interface MountedField {
  readonly source: CurrencyManager
  readonly field: string
  readonly element: HTMLElement
  /** What the control's label says. */
  readonly caption: string
  /** How the control would show a value. */
  readonly textOf: (value: unknown) => string
  /** Whether a person would start a new row by typing here. */
  readonly isEntry: () => boolean
  readonly hasError: () => boolean
  /** Whether someone is in the middle of an entry here. */
  readonly isBusy: () => boolean
}

class FieldEntry {
  constructor(readonly field: MountedField) {}
}

/** Lists a control among its table's until the result is called. */
export function mountField(table: TableCore, field: MountedField): () => void {
  const entry = new FieldEntry(field)
  table.viewers.add(entry)
  return () => void table.viewers.delete(entry)
}

export function fieldsOn(table: TableCore): MountedField[] {
  return [...table.viewers].flatMap((entry) => (entry instanceof FieldEntry ? entry.field : []))
}

/** A source's controls in page order. While a dialog has the focus, those behind it do not count. */
export function fieldsOf(source: CurrencyManager): MountedField[] {
  const isInReach = ({ element }: MountedField): boolean =>
    focusedNear(element)?.closest('dialog, [role="dialog"]:not(.rb-calendar)')?.contains(element) ?? true
  return fieldsOn(source.table.core)
    .filter((field) => field.source === source && isInReach(field))
    .sort((a, b) =>
      a.element.compareDocumentPosition(b.element) & Node.DOCUMENT_POSITION_FOLLOWING ? -1 : 1,
    )
}

/** Focuses the first of these that can take the focus, and tells whether one did. */
export function focusFirst(fields: readonly MountedField[]): boolean {
  return fields.some(({ element }) => {
    const inner = element.matches('[role="radiogroup"]')
      ? (element.querySelector<HTMLElement>(':checked') ?? element.querySelector('input'))
      : null
    ;(inner ?? element).focus()
    return element.contains(focusedNear(element) ?? null)
  })
}

export function focusFault(source: CurrencyManager): void {
  const fields = fieldsOf(source)
  // A save that a timer has started must not send the rest of a word to the field that it refuses.
  if (fields.some((field) => field.isBusy())) return
  const faults = fields.filter((field) => field.hasError())
  const active = faults[0] && focusedNear(faults[0].element)
  // Someone who is typing in a grid's cell stays there, and the grid shows the fault.
  if (active?.matches(':is([role="grid"], [role="treegrid"]) :is(input, textarea)')) return
  if (!faults.some(({ element }) => element === active)) focusFirst(faults)
}

/** The control that is showing this error, if there is one. */
export function fieldShowing(error: unknown): MountedField | undefined {
  if (!(error instanceof RowbindError && error.row instanceof DataRow)) return undefined
  const { row, column } = error
  return sourcesOn(row.table.core)
    .flatMap(fieldsOf)
    .find(({ source, field, hasError }) => field === column && source.current?.row === row && hasError())
}
