'use client'
import { type RefObject, useState } from 'react'
import { useLayoutEffect, windowOf } from '../../react/contract.js'

/** Whether a disabled `<fieldset>` holds an element. A browser disables only its own controls in one. */
export function useDisabledByFieldset(ref: RefObject<Element | null>): boolean {
  const [isDisabled, setDisabled] = useState(false)
  useLayoutEffect(() => {
    const element = ref.current!
    const fieldsets: HTMLFieldSetElement[] = []
    for (let at = element.closest('fieldset'); at; at = at.parentElement?.closest('fieldset') ?? null)
      if (!at.querySelector(':scope > legend')?.contains(element)) fieldsets.push(at)
    if (fieldsets.length === 0) return undefined
    const check = (): void => setDisabled(fieldsets.some(({ disabled }) => disabled))
    const observer = new (windowOf(element).MutationObserver)(check)
    for (const fieldset of fieldsets) observer.observe(fieldset, { attributeFilter: ['disabled'] })
    check()
    return () => observer.disconnect()
  }, [ref])
  return isDisabled
}
