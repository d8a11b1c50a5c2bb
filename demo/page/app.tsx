import { type ReactElement, useEffect, useState } from 'react'
import { RowbindProvider } from 'rowbind/react'
import { loadLists } from './data.js'
import icon from './icon.svg'
import { OrderEntry } from './order-entry.js'

export function App(): ReactElement {
  const [status, setStatus] = useState<'loading' | 'ready' | Error>('loading')
  useEffect(() => {
    if (status === 'loading') loadLists().then(() => setStatus('ready'), setStatus)
  }, [status])

  return (
    <RowbindProvider locale="en-US" currency="USD">
      <header className="banner">
        <img src={icon} alt="" width={28} height={28} />
        <h1>Order entry</h1>
        <span>rowbind demo</span>
      </header>
      <main>
        {status === 'ready' && <OrderEntry />}
        {status === 'loading' && <p role="status">Loading…</p>}
        {status instanceof Error && (
          <p role="alert" className="notice">
            The customers and products could not be loaded. {status.message}
            <button className="rb-button" onClick={() => setStatus('loading')}>
              Try again
            </button>
          </p>
        )}
      </main>
    </RowbindProvider>
  )
}
