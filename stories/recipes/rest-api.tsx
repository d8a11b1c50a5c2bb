import { useEffect, useState } from 'react'
import { DataSet, defineSchema, RestAdapter } from 'rowbind'
import { BindingNavigator, DataGrid, useBindingSource, useErrorReporter } from 'rowbind/react'
import { pretendApi } from './pretend-api.js'

const library = defineSchema({
  tables: {
    Books: {
      columns: {
        id: { type: 'int32', caption: 'No.', autoIncrement: { seed: -1, step: -1 } },
        title: { type: 'string', caption: 'Title', allowNull: false },
        price: { type: 'decimal', caption: 'Price', scale: 2 },
      },
      primaryKey: ['id'],
    },
  },
})

export function Books() {
  const [requests, setRequests] = useState<string[]>([])
  const [adapter] = useState(
    () =>
      new RestAdapter(new DataSet(library), {
        url: '/api',
        resources: { Books: { path: 'books', update: 'PATCH' } },
        // Leave this out to use the network.
        fetch: pretendApi((line) => setRequests((earlier) => [...earlier, line])),
      }),
  )
  const books = useBindingSource(adapter.dataSet, 'Books')
  const reportError = useErrorReporter()
  useEffect(() => void adapter.fill('Books').catch(reportError), [adapter, reportError])
  return (
    <div className="stack">
      <BindingNavigator source={books} adapter={adapter} />
      <DataGrid
        dataSource={books}
        aria-label="Books"
        columns={[
          { mappingName: 'id' },
          { mappingName: 'title', flex: 1 },
          { mappingName: 'price', format: 'C' },
        ]}
      />
      <pre role="log" aria-label="Requests" dir="ltr">
        {requests.join('\n')}
      </pre>
    </div>
  )
}
