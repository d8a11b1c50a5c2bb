import { useState } from 'react'
import { DataGrid, useBindingSource } from 'rowbind/react'
import { ExportButton, ImportDialog } from 'rowbind/react/sheets'
import { noControl, state } from '../controls/arg-types.js'
import { orderColumns, useSample, withSample } from '../controls/sample.js'

export default {
  title: 'Tools/ImportDialog',
  component: ImportDialog,
  render: Basic,
  decorators: [withSample],
  parameters: { width: 900 },
  args: { state: 'normal' },
  argTypes: { state, open: noControl },
}

/** For a file to try, export these rows first. */
export function Basic(args: object) {
  const { ds, orders } = useSample()
  const [open, setOpen] = useState(false)
  return (
    <div className="stack">
      <div className="row">
        <button className="rb-button" onClick={() => setOpen(true)}>
          Import…
        </button>
        <ExportButton dataSource={orders} />
      </div>
      <DataGrid dataSource={orders} columns={orderColumns(ds)} aria-label="Rows" height={320} />
      <ImportDialog dataSource={orders} open={open} onClose={() => setOpen(false)} {...args} />
    </div>
  )
}

/** The rows get the key of the current order. */
export function Detail(args: object) {
  const { orders } = useSample()
  const lines = useBindingSource(orders, 'OrderLines')
  const [open, setOpen] = useState(false)
  return (
    <div className="stack">
      <div className="row">
        <button className="rb-button" onClick={() => setOpen(true)}>
          Import…
        </button>
      </div>
      <DataGrid dataSource={lines} aria-label="Rows" height={320} />
      <ImportDialog dataSource={lines} open={open} onClose={() => setOpen(false)} {...args} />
    </div>
  )
}

/** Export these rows, change some in a spreadsheet, and import the file. */
export const Update = { args: { defaultMode: 'update', defaultMatchBy: ['ShipName'] } }

/** A source that takes no new rows takes no file. */
export const ReadOnly = { args: { state: 'readOnly' } }
