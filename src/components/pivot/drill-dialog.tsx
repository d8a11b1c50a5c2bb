'use client'
import { type ReactElement, useEffect, useState } from 'react'
import type { RestAdapter } from '../../adapters/contract.js'
import { BindingSourceClass, type CurrencyManager } from '../../binding/contract.js'
import { bindRemote } from '../../remote/contract.js'
import { DataGrid } from '../grid/data-grid.js'
import type { EitherColumn } from '../grid/grid-styles.js'
import { Button } from '../parts/button.js'
import { Modal } from '../parts/modal.js'

interface DrillDialogProps {
  readonly source: CurrencyManager
  readonly adapter: RestAdapter | undefined
  /** With an adapter it picks the rows from the whole table, and otherwise from the source's. */
  readonly filter: string
  readonly title: string
  readonly columns: readonly EitherColumn[] | undefined
  readonly closeText: string
  onClose(): void
}

/** The rows behind one cell of a cross-tab. */
export function DrillDialog(props: DrillDialogProps): ReactElement {
  const { source, adapter, filter, title, columns, closeText, onClose } = props
  const [rows] = useState(() => {
    const made = new BindingSourceClass(source.table, undefined, { filter }, {})
    const { rowFilter, extraFilters, rowStateFilter, link } = source.view.settings
    if (!adapter) made.view.configure({ rowStateFilter, link, extraFilters: [rowFilter, ...extraFilters] })
    return made
  })
  useEffect(() => adapter && bindRemote(rows, adapter), [rows, adapter])
  return (
    <Modal
      title={title}
      className="rb-wide-dialog"
      onAccept={onClose}
      onDismiss={onClose}
      actions={<Button type="submit">{closeText}</Button>}
    >
      <DataGrid dataSource={rows} aria-label={title} columns={columns} height={360} readOnly />
    </Modal>
  )
}
