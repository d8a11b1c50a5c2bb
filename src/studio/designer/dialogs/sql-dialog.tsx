'use client'
import { type ReactElement, useEffect, useState } from 'react'
import { Alert, Button, Modal } from '../../../components/contract.js'
import type { DataSet } from '../../../data/contract.js'
import { errorText, useSettings } from '../../../react/contract.js'
import { dataSetOf, type Design } from '../model/design.js'
import { CodeView } from './code-view.js'

interface SqlDialogProps {
  readonly design: Design
  sqlFor(dataSet: DataSet): Promise<string>
  onClose(): void
}

export function SqlDialog({ design, sqlFor, onClose }: SqlDialogProps): ReactElement {
  const { strings } = useSettings()
  const [{ sql, error }, setAnswer] = useState<{ sql?: string; error?: string }>({})
  useEffect(() => {
    sqlFor(dataSetOf(design)).then(
      (text) => setAnswer({ sql: text }),
      (cause: unknown) => setAnswer({ error: errorText(cause, strings) }),
    )
  }, [design, sqlFor, strings])
  return (
    <Modal
      title="SQL"
      className="rb-wide-dialog"
      onAccept={onClose}
      onDismiss={onClose}
      actions={<Button type="submit">Close</Button>}
    >
      <div className="rb-studio-stack">
        <p className="rb-studio-hint">
          This would create the tables in PostgreSQL, as createTables does. The studio never runs it.
        </p>
        {error === undefined && <CodeView label="SQL" code={sql ?? strings.listLoading} />}
        <Alert text={error} />
      </div>
    </Modal>
  )
}
