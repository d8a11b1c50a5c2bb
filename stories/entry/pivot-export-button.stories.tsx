import { PivotGrid } from 'rowbind/react'
import { PivotExportButton } from 'rowbind/react/sheets'
import { useStock } from './stock.js'

export default { title: 'Entry/PivotExportButton', component: PivotExportButton }

/** As a child of a `PivotGrid`, it downloads that grid's figures. */
export function Basic(args: object) {
  const { ds } = useStock()
  return (
    <PivotGrid
      dataSource={ds.tables.Lines}
      caption="Purchases"
      rows={['Group']}
      values={[{ aggregate: 'sum', column: 'Amount', format: 'C0' }]}
    >
      <PivotExportButton {...args} />
    </PivotGrid>
  )
}
Basic.args = { fileName: 'Purchases' }
