import { StrictMode } from 'react'
import { createRoot } from 'react-dom/client'
import 'rowbind/styles.css'
import * as pages from './pages.js'
import * as typing from './typing.js'

const Screen = { ...pages, ...typing }[location.pathname.slice(1)]

createRoot(document.querySelector('main')!).render(
  <StrictMode>
    <Screen />
  </StrictMode>,
)
