import { useState } from 'react'
import { DataSet, RestAdapter } from 'rowbind'
import { DataExplorer } from 'rowbind/studio'
import 'rowbind/studio.css'
import { serveStock } from '../entry/stock-server.js'

export default {
  title: 'Studio/DataExplorer',
  component: DataExplorer,
  render: Basic,
  args: { readOnly: false },
}

/** The data set has no schema, so the tables come from the server. */
export function Basic({ readOnly }: { readOnly: boolean }) {
  const [adapter] = useState(() => new RestAdapter(new DataSet(), { transport: serveStock() }))
  return <DataExplorer adapter={adapter} readOnly={readOnly} style={{ height: 680 }} />
}
