import { flushSync } from 'react-dom'
import type { RestoredPlace } from '../../drafts/contract.js'
import { fieldsOf, focusFirst } from '../../react/contract.js'
import { enterGrid } from '../grid/mounted-grids.js'

/** Puts the focus where the user was working, and tells whether there was such a place. */
export function goToPlace(places: readonly RestoredPlace[]): boolean {
  const inField = ({ source, field }: RestoredPlace): boolean =>
    focusFirst(fieldsOf(source).filter((each) => (field ? each.field === field : each.isEntry())))
  const inGrid = ({ source, field }: RestoredPlace): boolean => flushSync(() => enterGrid(source, field))
  // A cell's text shows only in its editor, so every place with text is visited, and the last keeps the focus.
  const typed = places.filter(({ field }) => field).filter((place) => inField(place) || inGrid(place))
  if (typed.length === 0) return [...places].reverse().some((place) => inField(place) || inGrid(place))
  const control = document.activeElement
  // With the text selected, the next key would replace it.
  if (
    (control instanceof HTMLInputElement || control instanceof HTMLTextAreaElement) &&
    control.selectionStart !== null
  )
    control.setSelectionRange(control.value.length, control.value.length)
  return true
}
