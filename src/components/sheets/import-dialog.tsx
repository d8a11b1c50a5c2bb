'use client'
import { type ComponentProps, type ReactElement, type ReactNode, useEffect, useRef, useState } from 'react'
import { useStore } from 'zustand'
import type { Shape } from '../../data/contract.js'
import { errorText, useSettings, useSourceState, useStableCallback } from '../../react/contract.js'
import { ImportError, type ImportResult } from '../../sheets/contract.js'
import { Alert } from '../forms/alert.js'
import { Button } from '../parts/button.js'
import { classNames } from '../parts/class-names.js'
import { Modal } from '../parts/modal.js'
import { ImportIssues } from './import-issues.js'
import { Preview, Questions, SheetChoices } from './import-preview.js'
import { ImportSession } from './import-session.js'
import { ImportTarget } from './import-target.js'
import type { ListProps } from './list-props.js'

/** The props of `ImportDialog`. Any others go to its element with the role `dialog`. */
export interface ImportDialogProps<T extends Shape = Shape>
  extends ListProps<T>, Omit<ComponentProps<'div'>, 'title' | 'children'> {
  /** Whether the dialog is on show. */
  open: boolean
  /** The rows have been added, or with no result, none has. Set `open` to false. */
  onClose: (result: ImportResult | undefined) => void
  /** The dialog's heading. */
  title?: ReactNode
}

/** Adds the rows of a CSV, TSV or xlsx file to a list, all or none, after a preview and a check of every cell. */
export function ImportDialog<T extends Shape>(props: ImportDialogProps<T>): ReactElement | null {
  const { open, ...rest } = props as unknown as ImportDialogProps
  return open ? <OpenDialog {...rest} /> : null
}

/** Takes a drop anywhere on the page, since one that missed would have the browser leave for the file. */
function useDroppedFiles(onDrop: (files: File[]) => void): boolean {
  const [isOver, setOver] = useState(false)
  const take = useStableCallback(onDrop)
  useEffect(() => {
    const listener = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes('Files')) return
      event.preventDefault()
      setOver(event.type === 'dragover')
      if (event.type === 'drop') take([...event.dataTransfer.files])
    }
    const types = ['dragover', 'dragleave', 'drop'] as const
    for (const type of types) document.addEventListener(type, listener)
    return () => types.forEach((type) => document.removeEventListener(type, listener))
  }, [take])
  return isOver
}

function OpenDialog(props: Omit<ImportDialogProps, 'open'>): ReactElement {
  const { dataSource, columns, onClose, title, className, ...rest } = props
  const settings = useSettings()
  const { strings } = settings
  const [session] = useState(() => new ImportSession(new ImportTarget({ dataSource, columns }, settings)))
  useEffect(() => () => session.stop(), [session])
  const state = useStore(session.store)
  const { fileName, match, progress, prompt, error, staged } = state
  const { source, masterName } = session.target
  const allowNew = useSourceState(source, (list) => list.allowNew)
  const isOver = useDroppedFiles((files) => allowNew && session.open(files))
  const picker = useRef<HTMLInputElement>(null)

  const count = staged?.numbers.length ?? 0
  const canImport = allowNew && count > 0
  const accept = (): void => {
    const result = canImport && session.finish()
    if (result) onClose(result)
  }
  const issues = error instanceof ImportError ? error.issues : undefined
  const failure = issues
    ? strings.importProblems(issues.length)
    : error
      ? errorText(error, strings)
      : undefined
  const status =
    progress === undefined ? (staged ? strings.importReady(count) : prompt) : strings.importReading
  return (
    <Modal
      {...rest}
      className={classNames('rb-wide-dialog rb-import', className)}
      title={title ?? strings.importTitle(source.table.caption)}
      onAccept={accept}
      onDismiss={() => onClose(undefined)}
      actions={
        <>
          <div className="rb-dialog-status">
            <span role="status">{status}</span>
            {progress !== undefined && <progress aria-label={strings.importReading} value={progress} />}
          </div>
          <Button type="submit" variant="primary" disabled={!canImport}>
            {strings.importRows}
          </Button>
          <Button onClick={() => onClose(undefined)}>{strings.cancel}</Button>
        </>
      }
    >
      <div
        className="rb-drop"
        data-over={isOver || undefined}
        data-empty={fileName === undefined || undefined}
      >
        {fileName === undefined ? <span>{strings.importDrop}</span> : <strong>{fileName}</strong>}
        <Button icon="upload" disabled={!allowNew} onClick={() => picker.current!.click()}>
          {strings.importChooseFile}
        </Button>
        <input
          ref={picker}
          type="file"
          hidden
          accept=".csv,.tsv,.txt,.xlsx"
          onChange={({ target }) => {
            session.open([...target.files!])
            // Choosing the same file again, once it has been corrected, must count as a change.
            target.value = ''
          }}
        />
      </div>
      {(masterName ?? state.sheet) && (
        <div className="rb-tool-row">
          <p>{masterName && strings.importInto(masterName)}</p>
          <SheetChoices {...{ session, state }} />
        </div>
      )}
      {match && <Preview {...{ session, match }} />}
      <Questions {...{ session, state }} />
      {staged?.warnings.map((warning) => (
        <p key={warning} className="rb-import-warning">
          {warning}
        </p>
      ))}
      <Alert text={allowNew ? failure : strings.importNotAllowed} />
      {issues && <ImportIssues issues={issues} target={session.target} />}
    </Modal>
  )
}
