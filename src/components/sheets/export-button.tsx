'use client'
import { Menu } from '@base-ui/react/menu'
import { type ComponentProps, type ReactElement, useEffect, useRef, useState } from 'react'
import type { Shape } from '../../data/contract.js'
import { errorText, useSettings } from '../../react/contract.js'
import { Button } from '../parts/button.js'
import { classNames } from '../parts/class-names.js'
import { usePortalProps } from '../parts/use-portal-props.js'
import { download, type FileType, shownTable, writeFile } from './export-file.js'
import type { ListProps } from './list-props.js'

/** The props of `ExportButton`. `className` and `style` go to its outermost element, and any others to the button. */
export interface ExportButtonProps<T extends Shape = Shape> extends ListProps<T>, ComponentProps<'button'> {
  /** Without one, the button opens a menu of both. */
  fileType?: 'xlsx' | 'csv'
  /** Without its extension. The default is the table's caption. */
  fileName?: string
}

/** Downloads the rows that a grid or a binding source shows, as they are sorted and filtered. */
export function ExportButton<T extends Shape>(props: ExportButtonProps<T>): ReactElement {
  const { dataSource, columns, fileType, fileName, className, style, children, ...rest } =
    props as unknown as ExportButtonProps
  const settings = useSettings()
  const { strings, reportError } = settings
  const portal = usePortalProps()
  const [status, setStatus] = useState<{ text?: string; error?: string; percent?: number }>({})
  const running = useRef<AbortController>(undefined)
  useEffect(() => () => running.current?.abort(), [])

  const run = async (kind: FileType): Promise<void> => {
    running.current?.abort()
    const { signal } = (running.current = new AbortController())
    try {
      dataSource.endEdit()
      const table = shownTable({ dataSource, columns }, settings)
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
  }
  const isBusy = status.percent !== undefined
  const label = children ?? strings.exportRows
  const icon = isBusy ? 'busy' : 'download'
  return (
    <span className={classNames('rb-export', className)} style={style}>
      {fileType ? (
        <Button
          icon={icon}
          {...rest}
          onClick={(event) => {
            rest.onClick?.(event)
            if (!event.defaultPrevented) void run(fileType)
          }}
        >
          {label}
        </Button>
      ) : (
        <Menu.Root>
          <Menu.Trigger disabled={rest.disabled} render={<Button icon={icon} {...rest} />}>
            {label}
          </Menu.Trigger>
          <Menu.Portal>
            <Menu.Positioner {...portal} align="start" sideOffset={4}>
              <Menu.Popup className="rb-popup rb-grid-menu">
                <Menu.Item className="rb-grid-menu-item" onClick={() => void run('xlsx')}>
                  {strings.exportXlsx}
                </Menu.Item>
                <Menu.Item className="rb-grid-menu-item" onClick={() => void run('csv')}>
                  {strings.exportCsv}
                </Menu.Item>
              </Menu.Popup>
            </Menu.Positioner>
          </Menu.Portal>
        </Menu.Root>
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
