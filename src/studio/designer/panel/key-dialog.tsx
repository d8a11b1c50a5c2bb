'use client'
import { type ReactElement, useState } from 'react'
import { Alert, Button, Modal } from '../../../components/contract.js'
import type { TableDesign } from '../model/design.js'
import { Check, Section, Select } from './settings.js'

interface KeyDialogProps {
  readonly table: string
  readonly layout: TableDesign
  /** It gives the reason why the key is refused, if it is. */
  onAdd(columns: readonly string[], isPrimary: boolean): string | undefined
  onClose(): void
}

/** Makes a key of some columns, in the order in which they are ticked. */
export function KeyDialog({ table, layout, onAdd, onClose }: KeyDialogProps): ReactElement {
  const [columns, setColumns] = useState<readonly string[]>([])
  const [kind, setKind] = useState(layout.primaryKey?.length ? 'Unique' : 'Primary')
  const [error, setError] = useState<string>()
  const add = (): void => {
    const refusal = columns.length === 0 ? 'Tick the columns of the key.' : onAdd(columns, kind === 'Primary')
    if (refusal === undefined) onClose()
    else setError(refusal)
  }
  return (
    <Modal
      title={`A key for ${table}`}
      onAccept={add}
      onDismiss={onClose}
      actions={
        <>
          <Button onClick={onClose}>Cancel</Button>
          <Button type="submit" variant="primary">
            Add key
          </Button>
        </>
      }
    >
      <Select label="Kind" value={kind} options={['Primary', 'Unique']} onChange={setKind} />
      <Section title="Columns">
        {layout.columns.map(([name]) => (
          <Check
            key={name}
            label={name}
            checked={columns.includes(name)}
            onChange={(on) => setColumns(on ? [...columns, name] : columns.filter((each) => each !== name))}
          />
        ))}
      </Section>
      <Alert text={error} />
    </Modal>
  )
}
