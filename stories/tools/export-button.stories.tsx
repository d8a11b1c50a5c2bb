import { DataGrid } from 'rowbind/react'
import { ExportButton } from 'rowbind/react/sheets'
import { state } from '../controls/arg-types.js'
import { orderColumns, useSample, withSample } from '../controls/sample.js'

export default {
  title: 'Tools/ExportButton',
  component: ExportButton,
  render: Basic,
  decorators: [withSample],
  parameters: { width: 900 },
  args: { state: 'normal' },
  argTypes: { state },
}

/** Sort, search, or move a column, and the file follows. */
export function Basic(args: object) {
  const { ds, orders } = useSample()
  return (
    <div className="stack">
      <div className="row">
        <ExportButton dataSource={orders} {...args} />
      </div>
      <DataGrid dataSource={orders} columns={orderColumns(ds)} aria-label="Rows" height={240} quickSearch />
    </div>
  )
}
