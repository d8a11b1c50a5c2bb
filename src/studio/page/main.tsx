import { createRoot } from 'react-dom/client'
import { Alert } from '../../components/contract.js'
import { App } from './app.js'
import { Client } from './client.js'
import { Project } from './project.js'
import './page.css'

const root = createRoot(document.getElementById('root')!)
const client = new Client(new URLSearchParams(location.search).get('token') ?? '')
try {
  const session = await client.session()
  document.title = `${session.name} – rowbind studio`
  root.render(<App project={new Project(session, client)} />)
} catch (error) {
  root.render(
    <main className="rb-studio-empty">
      <h1>rowbind studio</h1>
      <Alert text={(error as Error).message} />
    </main>,
  )
}
