import { createRoot } from 'react-dom/client'
import { BindingSource, bindRemote, DataSet, RestAdapter } from 'rowbind'
import { ODataTransport } from 'rowbind/odata'
import { BindingNavigator, ComboBox, ConflictDialog, DataGrid, TextBox } from 'rowbind/react'
import 'rowbind/styles.css'
// The test generates this from the running service.
import { schema } from 'generated-schema'

const ds = new DataSet(schema)
const adapter = new RestAdapter(ds, { transport: new ODataTransport({ url: '/odata/v4/shop' }) })
const orders = new BindingSource(ds, 'Orders', { sort: 'ShipName DESC' })
const lines = new BindingSource(orders, 'Orders_Lines')
await adapter.fill('Customers')
bindRemote(orders, adapter, { pageSize: 25 })
adapter.loadDetails(lines)

const columns = (...names: string[]) => names.map((mappingName) => ({ mappingName }))

createRoot(document.querySelector('main')!).render(
  <>
    <BindingNavigator source={orders} adapter={adapter} />
    <DataGrid
      dataSource={orders}
      aria-label="Orders"
      height={300}
      columns={columns('ShipName', 'Day', 'Status', 'Freight')}
      filterRow
      readOnly
    />
    <TextBox source={orders} field="ShipName" />
    <ComboBox
      source={orders}
      field="Customer_Code"
      label="Customer"
      dataSource={ds.tables.Customers}
      displayMember="Name"
      valueMember="Code"
    />
    <DataGrid dataSource={lines} aria-label="Lines" height={200} columns={columns('Product', 'Quantity')} />
    <ConflictDialog adapter={adapter} />
  </>,
)
