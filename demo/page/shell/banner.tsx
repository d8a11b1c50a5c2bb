import { type ReactElement, useLayoutEffect } from 'react'
import { USERS } from '../../users.js'
import { user } from '../data.js'
import { type Locale, locale, LOCALES, switchTo, t } from '../language.js'
import logo from '../icon.svg'
import { Icon } from './icon.js'
import { THEMES, usePreference } from './preferences.js'
import { addressOf, type Screen, SCREENS, useRoute } from './router.js'
import { Shortcuts } from './shortcuts.js'
import { useKey } from './use-key.js'

const keysOf = <Key extends string>(record: Record<Key, string>): Key[] => Object.keys(record) as Key[]

export function Banner(): ReactElement {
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
            aria-label={t('User')}
            title={t('The auditor may only read')}
            value={user}
            onChange={({ target }) => location.assign(`?user=${target.value}${location.hash}`)}
          >
            {keysOf(USERS).map((name) => (
              <option key={name} value={name}>
                {t(USERS[name])}
              </option>
            ))}
          </select>
          <Icon name="user" />
          <Icon name="down" />
        </div>
        <div className="locale">
          <select
            aria-label={t('Language and formats')}
            title={t('Language and formats')}
            value={locale}
            onChange={({ target }) => switchTo(target.value as Locale)}
          >
            {keysOf(LOCALES).map((tag) => (
              <option key={tag} value={tag} lang={tag}>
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
    <nav aria-label={t('Screens')}>
      {screens.map((screen) => (
        <a key={screen} href={linkTo(screen)} aria-current={screen === current ? 'page' : undefined}>
          {t(SCREENS[screen])}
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
    <div role="radiogroup" aria-label={t('Theme')} className="themes">
      {keysOf(THEMES).map((name) => (
        <label key={name} title={t(THEMES[name])}>
          <input
            type="radio"
            name="theme"
            aria-label={t(THEMES[name])}
            checked={name === theme}
            onChange={() => setTheme(name)}
          />
          <Icon name={name} />
        </label>
      ))}
    </div>
  )
}
