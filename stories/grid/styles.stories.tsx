import { useState } from 'react'
import { decimal } from 'rowbind'
import { DataGrid, type GridEditorProps, type GridLayout, useField } from 'rowbind/react'
import { type Order, orderColumns, useShop } from './shop.js'

export default { title: 'Grid/Styles' }

function FreightSlider({ source, field, 'aria-label': label }: GridEditorProps<Order, 'Freight'>) {
  const { value, setValue } = useField(source, field)
  return (
    <input
      type="range"
      aria-label={label}
      max={200}
      value={value ?? 0}
      onChange={({ target }) => setValue(target.value)}
    />
  )
}

export function TableStyles() {
  const shop = useShop()
  const [member, setMember] = useState<'Orders' | 'Products'>('Orders')
  return (
    <div style={{ display: 'grid', gap: 16, justifyItems: 'stretch' }}>
      <style>{'.large { color: var(--rb-success); font-weight: 600 } .unpaid { font-style: italic }'}</style>
      <label>
        <input type="checkbox" onChange={({ target }) => setMember(target.checked ? 'Products' : 'Orders')} />{' '}
        Show products
      </label>
      <DataGrid
        dataSource={shop}
        dataMember={member}
        caption={member}
        tableStyles={[
          {
            mappingName: 'Orders',
            alternatingRows: true,
            rowHeight: 40,
            headerHeight: 32,
            rowClassName: (order) => !order.Paid && 'unpaid',
            columns: [
              { mappingName: 'OrderID', headerText: 'No.', width: 80, alignment: 'center' },
              { mappingName: 'ShipTo', flex: 1, readOnly: true },
              { mappingName: 'Ordered', format: 'MMM d, yyyy' },
              {
                mappingName: 'Freight',
                format: 'C',
                nullText: 'Free',
                width: 160,
                editor: (props) => <FreightSlider {...props} />,
              },
              {
                mappingName: 'Total',
                format: 'C',
                className: ({ value }) => decimal.compare(value ?? 0, 150) > 0 && 'large',
              },
              {
                mappingName: 'Paid',
                headerText: 'Payment',
                width: 130,
                readOnly: true,
                cell: ({ value, row }) =>
                  value ? (
                    'Paid'
                  ) : (
                    <button
                      tabIndex={-1}
                      onClick={() => shop.tables.Orders.find(row.OrderID)!.set('Paid', true)}
                    >
                      Mark paid
                    </button>
                  ),
              },
            ],
          },
          {
            mappingName: 'Products',
            rowHeadersVisible: false,
            allowSorting: false,
            columns: [
              { mappingName: 'Name', flex: 1 },
              { mappingName: 'Price', format: 'C' },
            ],
          },
        ]}
      />
    </div>
  )
}

/** Resize, reorder, pin, hide, sort or group, and then reload the page. */
export function SavedLayout() {
  const shop = useShop()
  const [layout, setLayout] = useState(
    () => JSON.parse(sessionStorage.getItem('orders-layout') ?? 'null') as GridLayout | null,
  )
  const keep = (changed: GridLayout) => {
    setLayout(changed)
    sessionStorage.setItem('orders-layout', JSON.stringify(changed))
  }
  return (
    <div style={{ maxWidth: 760 }}>
      <DataGrid
        dataSource={shop.tables.Orders}
        caption="Orders"
        columns={orderColumns(shop)}
        layout={layout}
        onLayoutChange={keep}
      />
    </div>
  )
}
