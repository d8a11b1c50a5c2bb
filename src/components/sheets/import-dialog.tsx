'use client'
import { type ComponentProps, type ReactElement, type ReactNode, useEffect, useRef, useState } from 'react'
import { useStore } from 'zustand'
import type { ColumnName, Shape } from '../../data/contract.js'
import { painted, useToolSettings, useSourceState, useStableCallback, withRef } from '../../react/contract.js'
import type { ImportResult } from '../../sheets/contract.js'
import { Alert } from '../forms/alert.js'
import type { DialogClassProps } from '../parts/part-classes.js'
import { Button } from '../parts/button.js'
import { classNames } from '../parts/class-names.js'
import { Modal } from '../parts/modal.js'
import { Preview, SheetChoices } from './import-preview.js'
import { FileQuestions, IntentQuestions } from './import-questions.js'
import { ImportReview } from './import-review.js'
import { ImportSession } from './import-session.js'
import { ImportTarget } from './import-target.js'
import type { ListProps } from './list-props.js'

/** Putting this many rows in holds the page for about a tenth of a second. */
const LONG_IMPORT = 20_000

/** The props of `ImportDialog`. Any others go to its element with the role `dialog`. */
export interface ImportDialogProps<T extends Shape = Shape>
  extends DialogClassProps, ListProps<T>, Omit<ComponentProps<'div'>, 'title' | 'children'> {
  /** Whether the dialog is on show. */
  open: boolean
  /** The rows have been imported, or with no result, nothing has changed. Set `open` to false. */
  onClose: (result: ImportResult | undefined) => void
  /** The dialog's heading. */
  title?: ReactNode
  /** What is proposed: to `add` rows, which is the default, to `update` rows and add the others, or to `updateOnly`. */
  defaultMode?: 'add' | 'update' | 'updateOnly'
  /** The columns that it proposes to match rows by. By default, the first key or unique columns that the file has. */
  defaultMatchBy?: NoInfer<readonly ColumnName<T>[]>
}

function PlainImportDialog<T extends Shape>(props: ImportDialogProps<T>): ReactElement | null
function PlainImportDialog(props: ImportDialogProps): ReactElement | null {
  const { open, ...rest } = props
  return open ? <OpenDialog {...rest} /> : null
}

/** Adds to or updates a list from a CSV, TSV or xlsx file, in one step, after showing what will change. */
export const ImportDialog = /* @__PURE__ */ withRef(PlainImportDialog)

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

function PlainOpenDialog(props: Omit<ImportDialogProps, 'open'>): ReactElement {
  const { dataSource, columns, onClose, title, defaultMode, defaultMatchBy, className, ...rest } = props
  const settings = useToolSettings()
  const [session] = useState(
    () =>
      new ImportSession(new ImportTarget({ dataSource, columns }, settings), {
        mode: defaultMode,
        matchBy: defaultMatchBy,
      }),
  )
  useEffect(() => () => session.stop(), [session])
  const state = useStore(session.store)
  const { fileName, match, progress, prompt, error, review } = state
  const { source, masterName, lockText, strings } = session.target
  const isAllowed = useSourceState(source, (list) => list.allowNew || list.allowEdit)
  const isOver = useDroppedFiles((files) => isAllowed && session.open(files))
  const picker = useRef<HTMLInputElement>(null)

  const count = review ? review.rows.added.length + review.rows.updated.length : 0
  const refused = review?.rows.refused.length ?? 0
  const canImport = isAllowed && count > 0 && (refused === 0 || state.skipsRefused)
  const [isApplying, setApplying] = useState(false)
  const apply = useStableCallback((): void => {
    setApplying(false)
    const result = canImport && session.finish()
    if (result) onClose(result)
  })
  // The rows go in as one step, which cannot pause, so a long one is announced first.
  const accept = (): void => (canImport && count >= LONG_IMPORT ? setApplying(true) : apply())
  useEffect(() => {
    let isWanted = isApplying
    if (isWanted) void painted(picker.current!).then(() => isWanted && apply())
    return () => void (isWanted = false)
  }, [isApplying, apply])
  const ready =
    refused > 0
      ? strings.importPartlyReady(count, refused)
      : count > 0
        ? strings.importReady(count)
        : strings.importNothing
  const working = isApplying ? strings.gridChanging : progress !== undefined && strings.importReading
  const status = working || (review ? ready : prompt)
  const { files } = strings
  const notes = review?.comparison.staged.warnings.map(({ message, phrase }) =>
    files && phrase ? phrase(files) : message,
  )
  const warnings = [...(lockText && !review ? [lockText] : []), ...(notes ?? []), ...(review?.warnings ?? [])]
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
            {working && <progress aria-label={working} value={progress} />}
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
        <Button icon="upload" disabled={!isAllowed} onClick={() => picker.current!.click()}>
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
      {match && <Preview {...{ session, match }} rowCount={review?.comparison.outcomes.length} />}
      {match && <IntentQuestions {...{ session, state }} />}
      <FileQuestions {...{ session, state }} />
      {warnings.map((warning) => (
        <p key={warning} className="rb-import-warning">
          {warning}
        </p>
      ))}
      <Alert
        text={!isAllowed ? strings.importNotAllowed : error ? session.target.failureText(error) : undefined}
      />
      {review && <ImportReview {...{ session, state, review }} />}
    </Modal>
  )
}

const OpenDialog = /* @__PURE__ */ withRef(PlainOpenDialog)
