import { type ReactElement, useLayoutEffect } from 'react'
import { USERS } from '../../users.js'
import { user } from '../data.js'
import logo from '../icon.svg'
import { Icon } from './icon.js'
import { type Locale, LOCALES, THEMES, usePreference } from './preferences.js'
import { addressOf, type Screen, SCREENS, useRoute } from './router.js'
import { Shortcuts } from './shortcuts.js'
import { useKey } from './use-key.js'

const keysOf = <Key extends string>(record: Record<Key, string>): Key[] => Object.keys(record) as Key[]

export function Banner({
  locale,
  onLocaleChange,
}: {
  locale: Locale
  onLocaleChange: (locale: Locale) => void
}): ReactElement {
  return (
    <header className="banner">
      <span className="brand">
        <img src={logo} alt="" width={26} height={26} />
        <span>rowbind</span>
      </span>
      <ScreenLinks />
      <div className="settings">
        <div className="locale">
          <select
            aria-label="User"
            title="The auditor may only read"
            value={user}
            onChange={({ target }) => location.assign(`?user=${target.value}${location.hash}`)}
          >
            {keysOf(USERS).map((name) => (
              <option key={name} value={name}>
                {USERS[name]}
              </option>
            ))}
          </select>
          <Icon name="user" />
          <Icon name="down" />
        </div>
        <div className="locale">
          <select
            aria-label="Number and date formats"
            title="Number and date formats"
            value={locale}
            onChange={({ target }) => onLocaleChange(target.value as Locale)}
          >
            {keysOf(LOCALES).map((tag) => (
              <option key={tag} value={tag}>
                {LOCALES[tag]}
              </option>
            ))}
          </select>
          <Icon name="globe" />
          <Icon name="down" />
        </div>
        <ThemeSwitch />
        <Shortcuts />
      </div>
    </header>
  )
}

function ScreenLinks(): ReactElement {
  const { screen: current, at } = useRoute()
  const screens = keysOf(SCREENS)
  const linkTo = (screen: Screen): string => addressOf(screen, at[screen])
  const step = (by: number): void =>
    location.assign(linkTo(screens.at((screens.indexOf(current) + by) % screens.length)!))
  useKey('Alt+PageDown', () => step(1))
  useKey('Alt+PageUp', () => step(-1))
  return (
    <nav aria-label="Screens">
      {screens.map((screen) => (
        <a key={screen} href={linkTo(screen)} aria-current={screen === current ? 'page' : undefined}>
          {SCREENS[screen]}
        </a>
      ))}
    </nav>
  )
}

function ThemeSwitch(): ReactElement {
  const [theme, setTheme] = usePreference('theme', THEMES)
  // On <html> the theme also reaches the page's background and scrollbars.
  useLayoutEffect(() => document.documentElement.setAttribute('data-rb-theme', theme), [theme])
  return (
    <div role="radiogroup" aria-label="Theme" className="themes">
      {keysOf(THEMES).map((name) => (
        <label key={name} title={`${THEMES[name]} theme`}>
          <input
            type="radio"
            name="theme"
            aria-label={THEMES[name]}
            checked={name === theme}
            onChange={() => setTheme(name)}
          />
          <Icon name={name} />
        </label>
      ))}
    </div>
  )
}
