'use client'
// What React 19 has and React 18 lacks. On 19 each of these is React's own.
import {
  forwardRef,
  type ReactNode,
  type RefCallback,
  useEffect,
  useLayoutEffect as useReactLayoutEffect,
  version,
} from 'react'

const IS_18 = /* @__PURE__ */ version.startsWith('18.')

/** Gives a component its `ref` as a prop. */
export function withRef<Component extends (props: never) => ReactNode>(component: Component): Component
export function withRef(component: (props: object) => ReactNode): unknown {
  if (!IS_18) return component
  const render = (props: object, ref: unknown): ReactNode => component(ref ? { ...props, ref } : props)
  return Object.assign(forwardRef(render), { displayName: component.name })
}

/** A callback ref for one element, whose result undoes its work when the element goes. */
export function refWithCleanUp<Element>(attach: (element: Element) => () => void): RefCallback<Element> {
  if (!IS_18) return (element) => (element ? attach(element) : undefined)
  let detach: (() => void) | undefined
  return (element) => {
    detach?.()
    detach = element ? attach(element) : undefined
  }
}

/** React 18 warns of a layout effect on a server, where no effect runs. */
export const useLayoutEffect = IS_18 && typeof document === 'undefined' ? useEffect : useReactLayoutEffect
