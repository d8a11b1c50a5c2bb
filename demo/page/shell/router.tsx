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

export const SCREENS = { orders: 'Orders', customers: 'Customers', products: 'Products' }
export type Screen = keyof typeof SCREENS

interface Place {
  readonly screen: Screen
  /** The customer whose orders are being entered. */
  readonly customer?: string
}

interface Routing extends Place {
  /** Rewrites the address, and adds no step to the browser's history. */
  readonly setCustomer: (customer: string | undefined) => void
  readonly editors: Set<{ endEdit(): void }>
}

const RouterContext = createContext<Routing | undefined>(undefined)

export const useRoute = (): Routing => use(RouterContext)!

export const addressOf = (screen: Screen, customer?: string): string =>
  customer ? `#/${screen}?${new URLSearchParams({ customer })}` : `#/${screen}`

function placeInAddress(): Place {
  const [screen = '', query] = location.hash.slice('#/'.length).split('?')
  if (!Object.hasOwn(SCREENS, screen)) return { screen: 'orders' }
  return { screen: screen as Screen, customer: new URLSearchParams(query).get('customer') ?? undefined }
}

/** Follows the address. It stays put while the screen has an edit that is refused, as a grid stays on such a row. */
export function Router({ children }: { children: ReactNode }): ReactElement {
  const [place, setPlace] = useState(placeInAddress)
  const [editors] = useState<Routing['editors']>(() => new Set())
  useEffect(() => {
    const follow = ({ oldURL }: HashChangeEvent): void => {
      try {
        for (const source of editors) source.endEdit()
        setPlace(placeInAddress())
      } catch {
        // The field at fault has taken the focus, and says why.
        history.pushState(null, '', oldURL)
      }
    }
    addEventListener('hashchange', follow)
    return () => removeEventListener('hashchange', follow)
  }, [editors])
  const { screen } = place
  const setCustomer = useCallback(
    (customer: string | undefined) => {
      history.replaceState(null, '', addressOf(screen, customer))
      setPlace({ screen, customer })
    },
    [screen],
  )

  return (
    <RouterContext value={{ ...place, setCustomer, editors }}>
      <title>{`${SCREENS[screen]} · rowbind demo`}</title>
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
