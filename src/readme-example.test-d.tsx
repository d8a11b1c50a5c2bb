import { DataSet, defineSchema, RestAdapter } from 'rowbind'
import { BindingNavigator, DataGrid, TextBox, useBindingSource } from 'rowbind/react'
import 'rowbind/styles.css'

const columns = {
  ID: { type: 'int32', autoIncrement: { seed: -1, step: -1 } },
  Name: { type: 'string', maxLength: 40, allowNull: false },
  Price: { type: 'decimal', scale: 2 },
  WithTax: { type: 'decimal', scale: 2, expression: 'Price * 1.2' },
} as const
const shop = defineSchema({ tables: { Products: { columns, primaryKey: ['ID'] } } })

const ds = new DataSet(shop)
const adapter = new RestAdapter(ds, { url: '/api' })
await adapter.fill('Products')

export function Products() {
  const products = useBindingSource(ds, 'Products', { sort: 'Name' })
  return (
    <>
      <BindingNavigator source={products} adapter={adapter} />
      <TextBox source={products} field="Price" format="C" />
      <DataGrid dataSource={products} aria-label="Products" height={400} />
    </>
  )
}
