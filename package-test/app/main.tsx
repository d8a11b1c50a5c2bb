import { StrictMode } from 'react'
import { createRoot, hydrateRoot } from 'react-dom/client'
import { Products } from './example.js'

const root = document.getElementById('root')!
const screen = (
  <StrictMode>
    <Products />
  </StrictMode>
)

if (root.hasChildNodes()) hydrateRoot(root, screen)
else createRoot(root).render(screen)
