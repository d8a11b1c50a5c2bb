'use client'
import { type ComponentProps, type ReactElement, useRef } from 'react'
import { useLayoutEffect } from '../../react/contract.js'

const RELEASES = ['mouseup', 'dragend', 'keydown']

/**
 * A box for messages that keeps its height while a mouse button is down. Pressing a button blurs a field, and
 * a message that moved the button before the release would make the click miss.
 */
export function SteadyBox(props: Omit<ComponentProps<'div'>, 'ref'>): ReactElement {
  const ref = useRef<HTMLDivElement>(null)
  const heightAtPress = useRef<number>(undefined)
  useLayoutEffect(() => {
    const box = ref.current!
    const page = box.ownerDocument
    const press = (): void => void (heightAtPress.current = parseFloat(getComputedStyle(box).height) || 0)
    const release = (): void => {
      heightAtPress.current = undefined
      if (box.style.height) setTimeout(() => Object.assign(box.style, { height: '', overflow: '' }))
    }
    page.addEventListener('mousedown', press, true)
    for (const type of RELEASES) page.addEventListener(type, release, true)
    return () => {
      page.removeEventListener('mousedown', press, true)
      for (const type of RELEASES) page.removeEventListener(type, release, true)
    }
  }, [])
  useLayoutEffect(() => {
    const height = heightAtPress.current
    if (height !== undefined) Object.assign(ref.current!.style, { height: `${height}px`, overflow: 'hidden' })
  })
  return <div {...props} ref={ref} />
}
