import { type RefObject, useRef } from 'react'
import { flushSync } from 'react-dom'
import type { Source } from '../data.js'
import { useKey } from '../shell/use-key.js'

interface Targets {
  readonly customerRef: RefObject<HTMLInputElement | null>
  readonly formRef: RefObject<HTMLInputElement | null>
  readonly linesRef: RefObject<HTMLDivElement | null>
}

/** The three steps of an order, each on a key: its customer, its header and its lines. */
export function useOrderKeys(orders: Source<'Orders'>): Targets {
  const customerRef = useRef<HTMLInputElement>(null)
  const formRef = useRef<HTMLInputElement>(null)
  const linesRef = useRef<HTMLDivElement>(null)

  useKey('F3', () => {
    customerRef.current?.focus()
    customerRef.current?.select()
  })
  useKey('F8', () => {
    // Leaving the box takes the name that is typed there, so that the order is not the last customer's.
    flushSync(() => customerRef.current?.blur())
    if (customerRef.current?.ariaInvalid) return customerRef.current.focus()
    // The fields can take the focus once they have an order to show.
    flushSync(() => orders.addNew())
    formRef.current?.focus()
  })
  useKey('F9', () => {
    // A new order that lacks something says so now, and not at the first letter of a product.
    if (orders.current?.isNew) orders.endEdit()
    linesRef.current?.focus()
  })
  return { customerRef, formRef, linesRef }
}
