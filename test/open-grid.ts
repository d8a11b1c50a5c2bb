import { BindingSource } from 'rowbind'
import { defaultStrings } from '../src/react/strings.js'
import { Layouts } from '../src/components/grid/columns/saved-layout.js'
import { GridSession } from '../src/components/grid/grid-session.js'
import { handleKey } from '../src/components/grid/interaction/keys.js'

/** A grid without React or a page. */
export function openGrid(dataSource, own = {}, options = {}) {
  const source = dataSource instanceof BindingSource ? dataSource : new BindingSource(dataSource)
  const wording = { locale: 'en-US', strings: defaultStrings }
  const reportError = (error) => {
    throw error
  }
  const session = new GridSession(
    source,
    { own, wording, reportError, quickSearch: true, isAlone: source !== dataSource, ...options },
    new Layouts(),
  )
  const close = session.attach()
  const grid = session.store.getState().levels[0].model
  const press = (...keys) => {
    for (const name of keys) {
      const key = {
        key: name.split('+').at(-1),
        ctrl: name.includes('Ctrl+'),
        shift: name.includes('Shift+'),
        alt: name.includes('Alt+'),
      }
      grid.press(() => handleKey(grid, key))
    }
  }
  return { grid, source, session, close, press, state: () => grid.store.getState() }
}
