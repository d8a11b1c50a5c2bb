import { StrictMode } from 'react'
import { createRoot } from 'react-dom/client'
import 'rowbind/styles.css'
import { App } from './app.js'
import './shell/shell.css'
import './screens.css'

createRoot(document.getElementById('root')!).render(
  <StrictMode>
    <App />
  </StrictMode>,
)
