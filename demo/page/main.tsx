import { StrictMode } from 'react'
import { createRoot } from 'react-dom/client'
import 'rowbind/styles.css'
import { App } from './app.js'
import { direction, locale } from './language.js'
import './shell/shell.css'
import './screens.css'

Object.assign(document.documentElement, { lang: locale, dir: direction })

createRoot(document.getElementById('root')!).render(
  <StrictMode>
    <App />
  </StrictMode>,
)
