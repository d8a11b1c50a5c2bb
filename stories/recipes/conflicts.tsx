import { useEffect, useState } from 'react'
import { DataSet, defineSchema, RestAdapter } from 'rowbind'
import { BindingNavigator, ConflictDialog, DataForm, useBindingSource, useErrorReporter } from 'rowbind/react'
import { pretendApi } from './pretend-api.js'

const columns = {
  id: { type: 'int32', caption: 'No.', autoIncrement: { seed: -1, step: -1 } },
  title: { type: 'string', caption: 'Title', allowNull: false },
  price: { type: 'decimal', caption: 'Price', scale: 2 },
} as const
const library = defineSchema({ tables: { Books: { columns, primaryKey: ['id'] } } })

function Desk({ name, fetch }: { name: string; fetch: ReturnType<typeof pretendApi> }) {
  const [adapter] = useState(
    () => new RestAdapter(new DataSet(library), { url: '/api', resources: { Books: 'books' }, fetch }),
  )
  const books = useBindingSource(adapter.dataSet, 'Books')
  const reportError = useErrorReporter()
  useEffect(() => void adapter.fill('Books').catch(reportError), [adapter, reportError])
  return (
    <section className="stack" aria-label={name}>
      <strong>{name}</strong>
      <BindingNavigator source={books} adapter={adapter} />
      <DataForm source={books} fields={['title', 'price']} overrides={{ price: { format: 'C' } }} />
      <ConflictDialog adapter={adapter} />
    </section>
  )
}

export function Desks() {
  const [fetch] = useState(() => pretendApi())
  return (
    <div className="stack">
      <Desk name="Front desk" fetch={fetch} />
      <Desk name="Back office" fetch={fetch} />
    </div>
  )
}
