import { useEffect, useState } from 'react'
import { DataSet, RestAdapter } from 'rowbind'
import { BindingNavigator, DataGrid, TextBox, useBindingSource, useLiveUpdates } from 'rowbind/react'
import { contacts, pretendLiveServer } from './pretend-live-server.js'

function Desk({ name, fetch }: { name: string; fetch: ReturnType<typeof pretendLiveServer> }) {
  const [adapter] = useState(
    () => new RestAdapter(new DataSet(contacts), { url: '/api', fetch, concurrency: 'lastWriterWins' }),
  )
  const source = useBindingSource(adapter.dataSet, 'Contacts', { allowNew: false, allowRemove: false })
  const { status } = useLiveUpdates(adapter)
  useEffect(() => void adapter.fill('Contacts'), [adapter])
  return (
    <section aria-label={name} style={{ display: 'grid', gap: 12, flex: '1 1 420px', minWidth: 0 }}>
      <strong>
        {name} ({status})
      </strong>
      <BindingNavigator source={source} adapter={adapter} aria-label={`${name}'s records`} />
      <DataGrid dataSource={source} aria-label={`${name}'s contacts`} height={180} />
      <TextBox source={source} field="City" />
    </section>
  )
}

export function Desks() {
  const [fetch] = useState(pretendLiveServer)
  return (
    <div style={{ display: 'flex', flexWrap: 'wrap', gap: 24 }}>
      <Desk name="Front desk" fetch={fetch} />
      <Desk name="Back office" fetch={fetch} />
    </div>
  )
}
