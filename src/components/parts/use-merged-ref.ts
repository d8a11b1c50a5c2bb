'use client'
import { type Ref, type RefCallback, useMemo } from 'react'
import { refWithCleanUp } from '../../react/contract.js'

function attach<Element>(ref: Ref<Element> | undefined, element: Element | null): () => void {
  if (typeof ref === 'function') {
    const cleanUp = ref(element)
    return typeof cleanUp === 'function' ? cleanUp : () => void ref(null)
  }
  if (ref) ref.current = element
  return () => void (ref && (ref.current = null))
}

export function useMergedRef<Element>(
  a?: Ref<Element>,
  b?: Ref<Element>,
  c?: Ref<Element>,
): RefCallback<Element> {
  return useMemo(
    () =>
      refWithCleanUp((element: Element) => {
        const detachers = [a, b, c].map((ref) => attach(ref, element))
        return () => detachers.forEach((detach) => detach())
      }),
    [a, b, c],
  )
}
