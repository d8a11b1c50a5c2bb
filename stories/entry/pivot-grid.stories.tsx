import { useState } from 'react'
import { DataSet, RestAdapter } from 'rowbind'
import { PivotGrid } from 'rowbind/react'
import { PivotExportButton } from 'rowbind/react/sheets'
import { stock, useStock } from './stock.js'
import { serveStock } from './stock-server.js'

export default { title: 'Entry/PivotGrid', component: PivotGrid }

/** Press Enter on a cell, or double-click it, for the lines behind it. */
export function Basic(args: object) {
  const { ds } = useStock()
  return (
    <PivotGrid
      dataSource={ds.tables.Lines}
      caption="Purchases"
      rows={['Group', 'ItemID']}
      columns={[
        { mappingName: 'Day', interval: 'year', headerText: 'Year' },
        { mappingName: 'Day', interval: 'quarter', headerText: 'Quarter' },
      ]}
      values={[{ aggregate: 'sum', column: 'Amount', format: 'C0' }]}
      {...args}
    >
      <PivotExportButton />
    </PivotGrid>
  )
}
Basic.args = { height: 480 }
Basic.argTypes = { height: { control: { type: 'range', min: 160, max: 800, step: 20 } } }

export function SeveralValues() {
  const { ds } = useStock()
  return (
    <PivotGrid
      dataSource={ds.tables.Lines}
      aria-label="Purchases"
      rows={['Group']}
      columns={[{ mappingName: 'Day', interval: 'year' }]}
      values={[{ aggregate: 'count' }, { aggregate: 'avg', column: 'Quantity', format: 'N1' }]}
    />
  )
}

/** No line is loaded: the server works out the figures. */
export function OnAServer() {
  const [adapter] = useState(() => new RestAdapter(new DataSet(stock), { transport: serveStock() }))
  return (
    <PivotGrid
      dataSource={adapter.dataSet.tables.Lines}
      adapter={adapter}
      caption="Purchases"
      rows={['Group']}
      columns={[{ mappingName: 'Day', interval: 'year' }]}
      values={[{ aggregate: 'sum', column: 'Amount', format: 'C' }]}
      detailColumns={[
        { mappingName: 'ID' },
        { mappingName: 'Quantity' },
        { mappingName: 'Amount', format: 'C' },
      ]}
    />
  )
}

export function Empty() {
  const { ds } = useStock()
  return (
    <PivotGrid dataSource={ds.tables.Lines} caption="Purchases" rows={['Group']} filter="Quantity > 1000" />
  )
}
