import { createRoot } from 'react-dom/client'

createRoot(document.body).render(<p>Nothing but React</p>)
