'use client'
import { createColumnHelper } from '@tanstack/react-table'
import { type DataSetJson, formatValue, type ShapeOf, type Values } from 'rowbind'
import {
  BindingNavigator,
  type BoundTableFeatures,
  ConflictDialog,
  useBindingSource,
  useBoundTable,
} from 'rowbind/react'
import { Header } from '@/components/header'
import { InputField } from '@/components/input-field'
import type { shop } from '@/lib/schema'
import type { User } from '@/lib/session'
import { useShop } from '@/lib/use-shop'

const column = createColumnHelper<BoundTableFeatures, Readonly<Values<ShapeOf<typeof shop, 'Products'>>>>()
const columns = column.columns([
  column.accessor('Name', {}),
  column.accessor('Price', {
    cell: ({ getValue }) => formatValue(getValue(), { type: 'decimal', format: 'C' }),
  }),
])
const ORDERS = { asc: 'ascending', desc: 'descending', false: undefined } as const

export function ProductsScreen({ user, rendered }: { user: User; rendered: DataSetJson }) {
  const adapter = useShop(rendered)
  const products = useBindingSource(adapter.dataSet, 'Products')
  const table = useBoundTable(products, { columns })

  return (
    <>
      <Header title="Products" user={user} dataSet={adapter.dataSet} />
      <main className="grid grid-cols-1 items-start gap-4 md:grid-cols-2">
        <BindingNavigator source={products} adapter={adapter} className="md:col-span-2" />
        <table className="bg-card border-border border text-start">
          <thead className="bg-muted">
            {table.getHeaderGroups().map((group) => (
              <tr key={group.id}>
                {group.headers.map((header) => (
                  <th key={header.id} aria-sort={ORDERS[`${header.column.getIsSorted()}`]}>
                    <button
                      className="w-full px-3 py-2 text-start"
                      onClick={header.column.getToggleSortingHandler()}
                    >
                      <table.FlexRender header={header} />
                    </button>
                  </th>
                ))}
              </tr>
            ))}
          </thead>
          <tbody>
            {table.getRowModel().rows.map((row) => (
              <tr
                key={row.id}
                aria-current={row.getIsSelected()}
                className="border-border aria-[current=true]:bg-primary/10 border-t"
                onClick={() => row.toggleSelected(true)}
              >
                {row.getVisibleCells().map((cell) => (
                  <td key={cell.id} className="px-3 py-2">
                    <table.FlexRender cell={cell} />
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
        <section>
          <InputField source={products} field="Name" />
          <InputField source={products} field="Price" />
        </section>
      </main>
      <ConflictDialog adapter={adapter} />
    </>
  )
}
