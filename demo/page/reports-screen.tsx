import { type ReactElement, useEffect } from 'react'
import { bindRemote } from 'rowbind'
import { DataGrid, PivotGrid, useBindingSource } from 'rowbind/react'
import { PivotExportButton } from 'rowbind/react/sheets'
import { lineColumns } from './columns.js'
import { adapter, Categories, Customers, dataSet, OrderDetails, server, ship } from './data.js'
import { t } from './language.js'
import { Toolbar } from './shell/toolbar.js'

/** The server works out everything here, so the page loads only what it shows. */
export function ReportsScreen(): ReactElement {
  const late = useBindingSource(dataSet, 'Orders', {
    sort: 'RequiredDate',
    allowNew: false,
    allowRemove: false,
  })
  useEffect(
    () => bindRemote(late, adapter, { query: 'LateOrders', parameters: { days: 1 }, computed: ['Total'] }),
    [late],
  )

  return (
    <>
      <header className="heading">
        <h1>{t('Reports')}</h1>
      </header>
      <Toolbar source={late} />
      <div className="reports">
        <DataGrid
          dataSource={late}
          caption={t('Late orders')}
          height={300}
          readOnly
          empty={t('No order is late')}
          columns={[
            { mappingName: 'OrderID', width: 80 },
            {
              mappingName: 'CustomerID',
              width: 160,
              flex: 1,
              lookup: { dataSource: Customers, displayMember: 'CompanyName' },
            },
            { mappingName: 'RequiredDate', width: 140 },
            { mappingName: 'Total', width: 152, format: 'C', total: 'sum' },
          ]}
          commands={
            server.mayShip
              ? [
                  {
                    label: t('Ship'),
                    run: async ({ rows }) => {
                      for (const { row } of rows) await ship(row)
                    },
                  },
                ]
              : []
          }
        />
        <PivotGrid
          dataSource={OrderDetails}
          adapter={adapter}
          caption={t('Sales by category')}
          rows={[
            { mappingName: 'CategoryID', lookup: { dataSource: Categories, displayMember: 'CategoryName' } },
          ]}
          columns={[{ mappingName: 'OrderDate', interval: server.hasManyOrders ? 'year' : 'quarter' }]}
          values={[{ aggregate: 'sum', column: 'LineTotal', format: 'C0' }]}
          detailColumns={[{ mappingName: 'OrderID', width: 90 }, ...lineColumns]}
        >
          <PivotExportButton />
        </PivotGrid>
      </div>
    </>
  )
}
