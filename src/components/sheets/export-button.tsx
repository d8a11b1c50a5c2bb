'use client'
import {
  type ComponentProps,
  type KeyboardEvent,
  type MouseEvent,
  type ReactElement,
  useEffect,
  useRef,
  useState,
} from 'react'
import type { Shape } from '../../data/contract.js'
import { errorText, useToolSettings, useStableCallback, withRef } from '../../react/contract.js'
import { Button } from '../parts/button.js'
import { classNames } from '../parts/class-names.js'
import { Menu, type MenuItem } from '../parts/menu.js'
import { withHandlers } from '../parts/with-handlers.js'
import { download, type FileType, shownTable, writeFile } from './export-file.js'
import type { ListProps } from './list-props.js'

/** The props of `ExportButton`. `className` and `style` go to its outermost element, and any others to the button. */
export interface ExportButtonProps<T extends Shape = Shape> extends ListProps<T>, ComponentProps<'button'> {
  /** Without one, the button opens a menu of both. */
  fileType?: 'xlsx' | 'csv'
  /** Without its extension. The default is the table's caption. */
  fileName?: string
}

function PlainExportButton<T extends Shape>(props: ExportButtonProps<T>): ReactElement
function PlainExportButton(props: ExportButtonProps): ReactElement {
  const { dataSource, columns, ...rest } = props
  const settings = useToolSettings()
  const readTable = (): ShownTable => {
    dataSource.endEdit()
    return shownTable({ dataSource, columns }, settings)
  }
  return <DownloadButton {...rest} readTable={readTable} />
}

/** Downloads the rows that a grid or a binding source shows, as they are sorted and filtered. */
export const ExportButton = /* @__PURE__ */ withRef(PlainExportButton)

type ShownTable = ReturnType<typeof shownTable>

/** Writes a table to a file of the kind that the user picks, with its progress. */
function PlainDownloadButton(
  props: Omit<ExportButtonProps, keyof ListProps<Shape>> & { readTable(): ShownTable },
): ReactElement {
  const { readTable, fileType, fileName, className, style, children, ...rest } = props
  const settings = useToolSettings()
  const { strings, reportError } = settings
  const [menu, setMenu] = useState<{ owner: HTMLElement; focus: 'item' | 'menu' }>()
  const [status, setStatus] = useState<{ text?: string; error?: string; percent?: number }>({})
  const running = useRef<AbortController>(undefined)
  useEffect(() => () => running.current?.abort(), [])

  const run = useStableCallback(async (kind: FileType): Promise<void> => {
    running.current?.abort()
    const { signal } = (running.current = new AbortController())
    try {
      const table = readTable()
      const onProgress = (done: number): void => setStatus({ percent: Math.round(done * 100) })
      download(
        await writeFile(table, kind, settings, { signal, onProgress }),
        `${fileName ?? table.name}.${kind}`,
      )
      setStatus({ text: (table.isComplete ? strings.exported : strings.exportedInPart)(table.count) })
    } catch (error) {
      if (signal.aborted) return setStatus({})
      setStatus({ error: strings.exportFailed(errorText(error, strings)) })
      reportError(error, true)
    }
  })
  const itemFor = (kind: FileType, text: string): MenuItem => ({ label: text, run: () => void run(kind) })
  const close = (returnFocus: boolean): void => {
    if (returnFocus) menu?.owner.focus()
    setMenu(undefined)
  }
  const onClick = ({ currentTarget: owner, defaultPrevented, detail }: MouseEvent<HTMLElement>): void => {
    if (defaultPrevented) return
    if (fileType) void run(fileType)
    else setMenu(menu ? undefined : { owner, focus: detail === 0 ? 'item' : 'menu' })
  }
  const onKeyDown = (event: KeyboardEvent<HTMLElement>): void => {
    if (fileType || rest.disabled || event.key !== 'ArrowDown' || event.defaultPrevented) return
    event.preventDefault()
    setMenu({ owner: event.currentTarget, focus: 'item' })
  }
  const isBusy = status.percent !== undefined
  const label = children ?? strings.exportRows
  const icon = isBusy ? 'busy' : 'download'
  return (
    <span className={classNames('rb-export', className)} style={style}>
      <Button
        icon={icon}
        aria-haspopup={fileType ? undefined : 'menu'}
        aria-expanded={fileType ? undefined : menu !== undefined}
        {...withHandlers(rest, { onClick, onKeyDown })}
      >
        {label}
      </Button>
      {menu && (
        <Menu
          {...menu}
          label={strings.exportRows}
          sections={[[itemFor('xlsx', strings.exportXlsx), itemFor('csv', strings.exportCsv)]]}
          onChoose={(item) => {
            close(true)
            item.run!()
          }}
          onClose={close}
        />
      )}
      {isBusy && (
        <>
          <span>{strings.exporting(status.percent!)}</span>
          <Button variant="quiet" onClick={() => running.current?.abort()}>
            {strings.cancel}
          </Button>
        </>
      )}
      <span role="status">{status.text}</span>
      {status.error && <span role="alert">{status.error}</span>}
    </span>
  )
}

export const DownloadButton = /* @__PURE__ */ withRef(PlainDownloadButton)
