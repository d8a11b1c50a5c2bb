import { useEffect, useState } from 'react'
import { bindRemote, DataSet, RestAdapter } from 'rowbind'
import { BindingNavigator, DataGrid, useBindingSource } from 'rowbind/react'
import { ledger, serveLedger } from './ledger.js'
import { useExposed } from './shop.js'

export default { title: 'Grid/Remote' }

function connect() {
  const weather = { delay: 150, isDown: false }
  const ds = new DataSet(ledger)
  const adapter = new RestAdapter(ds, { transport: serveLedger(50_000, weather), retry: { attempts: 1 } })
  const setDown = (isDown: boolean) => void (weather.isDown = isDown)
  return { ds, adapter, weather, setDown }
}

/** The server has 50,000 rows, and the page only those that have been on show. */
export function OnAServer() {
  const [{ ds, adapter, weather, setDown }] = useState(connect)
  const entries = useBindingSource(ds, 'Entries')
  useEffect(() => bindRemote(entries, adapter), [entries, adapter])
  useExposed({ ds, weather })
  return (
    <div style={{ display: 'grid', gap: 12, gridTemplateColumns: 'minmax(0, 1fr)' }}>
      <BindingNavigator source={entries} adapter={adapter} />
      <DataGrid
        dataSource={entries}
        caption="Ledger"
        height={440}
        filterRow
        quickSearch
        columns={[
          { mappingName: 'ID', total: 'count', width: 140 },
          { mappingName: 'Payee', flex: 1 },
          { mappingName: 'Day' },
          { mappingName: 'Amount', format: 'N2', total: 'sum', width: 180 },
        ]}
      />
      <label>
        <input type="checkbox" onChange={({ target }) => setDown(target.checked)} /> The server is down
      </label>
    </div>
  )
}

/** The server counts and totals each group, so a collapsed one costs no rows. */
export function Grouped() {
  const [{ ds, adapter }] = useState(connect)
  const entries = useBindingSource(ds, 'Entries')
  useEffect(() => bindRemote(entries, adapter), [entries, adapter])
  return (
    <DataGrid
      dataSource={entries}
      caption="Ledger by day"
      height={440}
      groupBy={['Day']}
      columns={[
        { mappingName: 'Payee', flex: 1 },
        { mappingName: 'Day' },
        { mappingName: 'Amount', format: 'N2', total: 'sum', width: 180 },
      ]}
    />
  )
}
