import {
  Activity,
  createContext,
  type ReactElement,
  type ReactNode,
  use,
  useCallback,
  useEffect,
  useRef,
  useState,
} from 'react'
import { t } from '../language.js'

export const SCREENS = {
  orders: 'Orders',
  customers: 'Customers',
  employees: 'Employees',
  products: 'Products',
  reports: 'Reports',
}
export type Screen = keyof typeof SCREENS

/** The screen on show, and what each screen was last at: a customer, or a drill-down's path. */
interface Place {
  readonly screen: Screen
  readonly at: Partial<Record<Screen, string>>
}

interface Routing extends Place {
  /** With `replace`, it adds no step to the browser's history. */
  readonly goTo: (at: string | undefined, options: { replace: boolean }) => void
  readonly editors: Set<{ endEdit(): void }>
}

const parameterOf = (screen: Screen): string => (screen === 'orders' ? 'customer' : 'path')

const RouterContext = createContext<Routing | undefined>(undefined)

export const useRoute = (): Routing => use(RouterContext)!

export const addressOf = (screen: Screen, at?: string): string =>
  at ? `#/${screen}?${new URLSearchParams({ [parameterOf(screen)]: at })}` : `#/${screen}`

function placeInAddress(before?: Place): Place {
  const [name = '', query] = location.hash.slice('#/'.length).split('?')
  const screen = Object.hasOwn(SCREENS, name) ? (name as Screen) : 'orders'
  return {
    screen,
    at: { ...before?.at, [screen]: new URLSearchParams(query).get(parameterOf(screen)) ?? '' },
  }
}

/** Follows the address. It stays put while the screen has an edit that is refused, as a grid stays on such a row. */
export function Router({ children }: { children: ReactNode }): ReactElement {
  const [place, setPlace] = useState(() => placeInAddress())
  const [editors] = useState<Routing['editors']>(() => new Set())
  useEffect(() => {
    const follow = ({ oldURL }: HashChangeEvent): void => {
      try {
        for (const source of editors) source.endEdit()
        setPlace(placeInAddress)
      } catch {
        // The field at fault has taken the focus, and says why.
        history.pushState(null, '', oldURL)
      }
    }
    addEventListener('hashchange', follow)
    return () => removeEventListener('hashchange', follow)
  }, [editors])
  const { screen } = place
  const goTo = useCallback<Routing['goTo']>(
    (at, { replace }) => {
      history[replace ? 'replaceState' : 'pushState'](null, '', addressOf(screen, at))
      setPlace(placeInAddress)
    },
    [screen],
  )

  return (
    <RouterContext value={{ ...place, goTo, editors }}>
      <title>{`${t(SCREENS[screen])} · ${t('rowbind demo')}`}</title>
      {children}
    </RouterContext>
  )
}

/** A hidden screen keeps its positions, sorts and searches, and its sources stop listening until it is back. */
export function Route({ screen, children }: { screen: Screen; children: ReactNode }): ReactElement {
  const isShown = useRoute().screen === screen
  const element = useRef<HTMLDivElement>(null)
  useEffect(() => void (isShown && element.current?.focus({ preventScroll: true })), [isShown])
  return (
    <Activity mode={isShown ? 'visible' : 'hidden'}>
      <div ref={element} tabIndex={-1} className="screen">
        {children}
      </div>
    </Activity>
  )
}

/** Has what is being typed into a source, or into its details, committed before the address changes. */
export function useCommitOnLeave(source: { endEdit(): void }): void {
  const { editors } = useRoute()
  useEffect(() => {
    editors.add(source)
    return () => void editors.delete(source)
  }, [editors, source])
}
