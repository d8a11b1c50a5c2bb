'use client'
import { useEffect } from 'react'
import type { DataSetJson } from 'rowbind'
import { BindingNavigator, ConflictDialog, DataGrid, DateBox, Label, useBindingSource } from 'rowbind/react'
import { Header } from '@/components/header'
import { InputField } from '@/components/input-field'
import type { User } from '@/lib/session'
import { useShop } from '@/lib/use-shop'

export function OrdersScreen({ user, rendered }: { user: User; rendered: DataSetJson }) {
  const adapter = useShop(rendered)
  const { dataSet } = adapter
  const orders = useBindingSource(dataSet, 'Orders', { sort: 'Day' })
  const lines = useBindingSource(orders, 'OrderLines')
  useEffect(() => orders.on('addingNew', ({ values }) => (values.EmployeeID = user.id)), [orders, user.id])

  return (
    <>
      <Header title="Orders" user={user} dataSet={dataSet} />
      <main className="grid grid-cols-1 gap-4 md:grid-cols-2">
        <BindingNavigator source={orders} adapter={adapter} className="md:col-span-2" />
        <DataGrid
          dataSource={orders}
          aria-label="Orders"
          height={340}
          readOnly
          classNames={{ header: 'uppercase' }}
          columns={[
            { mappingName: 'Customer', width: 190 },
            { mappingName: 'Day', width: 120 },
            { mappingName: 'Total', width: 110, format: 'C' },
          ]}
        />
        <section>
          <InputField source={orders} field="Customer" />
          <div className="grid grid-cols-2 gap-x-4">
            <DateBox source={orders} field="Day" classNames={{ box: 'data-invalid:bg-destructive/10' }} />
            <Label source={orders} field="Total" format="C" classNames={{ box: 'text-lg font-semibold' }} />
          </div>
          <DataGrid
            dataSource={lines}
            aria-label="Lines"
            height={180}
            columns={[
              {
                mappingName: 'ProductID',
                width: 190,
                lookup: { dataSource: dataSet.tables.Products, displayMember: 'Name', valueMember: 'ID' },
              },
              { mappingName: 'Quantity', width: 120 },
              { mappingName: 'Amount', width: 110, format: 'C' },
            ]}
          />
        </section>
      </main>
      <ConflictDialog adapter={adapter} />
    </>
  )
}
