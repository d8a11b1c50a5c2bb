import { useEffect, useEffectEvent } from 'react'
import { RowbindError } from 'rowbind'

/** Runs an action on a key, such as `F8` or `Alt+PageDown`, anywhere on the page but in a dialog. */
export function useKey(name: string, action: () => void): void {
  const listener = useEffectEvent((event: KeyboardEvent): void => {
    const { key, altKey, ctrlKey, metaKey, shiftKey, repeat, target } = event
    if (ctrlKey || metaKey || shiftKey || (altKey ? `Alt+${key}` : key) !== name) return
    event.preventDefault()
    if (repeat || (target as Element).closest('dialog, [role=dialog]')) return
    try {
      action()
    } catch (error) {
      // A commit was refused. The field at fault has taken the focus, and says why.
      if (!(error instanceof RowbindError)) throw error
    }
  })
  useEffect(() => {
    addEventListener('keydown', listener)
    return () => removeEventListener('keydown', listener)
  }, [])
}
