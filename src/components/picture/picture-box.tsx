'use client'
import {
  type ClipboardEvent,
  type DragEvent,
  type KeyboardEvent,
  type ReactElement,
  useMemo,
  useState,
} from 'react'
import type { CurrencyManager } from '../../binding/contract.js'
import type { DataRow, Shape } from '../../data/contract.js'
import {
  defaultPictureStrings,
  errorText,
  useField,
  useFromSource,
  useSettings,
  withRef,
} from '../../react/contract.js'
import { Button } from '../parts/button.js'
import type { BinaryColumn, BoundProps, DomProps } from '../parts/field-types.js'
import { Icon } from '../parts/icon.js'
import { captionFrom, useFrame } from '../parts/use-frame.js'
import { useMergedRef } from '../parts/use-merged-ref.js'
import { withHandlers } from '../parts/with-handlers.js'
import { PICTURE_TYPES, pictureAddress, pictureType, sizeText } from './picture-data.js'
import { useLoadedValue } from './use-loaded-value.js'

/** The props of `PictureBox`. Any others go to the element that takes the focus. */
export interface PictureBoxProps<T extends Shape = Shape>
  extends BoundProps<T, BinaryColumn<T>>, DomProps<'div'> {
  /** The largest file that it takes. The default is 5,000,000. */
  maxBytes?: number
  /** The picture's height, in pixels or as a CSS length. The default is 160. */
  height?: number | string
  /** Describes the picture to those who cannot see it. The default is the label. */
  alt?: string
}

const noText = (): string => ''

function PlainPictureBox<T extends Shape>(props: PictureBoxProps<T>): ReactElement
function PlainPictureBox(props: PictureBoxProps): ReactElement {
  const { source: typed, field: name, maxBytes = 5_000_000, height = 160, alt, ref, ...rest } = props
  const source = typed as CurrencyManager
  const { locale, strings: given } = useSettings()
  const strings = { ...defaultPictureStrings, ...given }
  const field = useField(source, name, { format: noText, caption: captionFrom(rest) })
  const row = useFromSource(source, () => source.current?.row)
  const loading = useLoadedValue(field.isComplete ? undefined : row, name)
  const [refusal, setRefusal] = useState<{ row: DataRow | undefined; message: string }>()
  const [isDropping, setDropping] = useState(false)
  const [broken, setBroken] = useState<string>()
  const [chooser, setChooser] = useState<HTMLInputElement | null>(null)
  const [latest] = useState(() => new WeakMap<DataRow, File>())
  const mergedRef = useMergedRef(ref, field.register)

  const loadError = loading.error === undefined ? undefined : errorText(loading.error, strings)
  const error = (refusal?.row === row ? refusal?.message : undefined) ?? loadError ?? rest.error
  const frame = useFrame({ ...rest, error }, { ...field, isComplete: true })
  const bytes = field.value instanceof Uint8Array ? field.value : undefined
  const address = useMemo(() => bytes && pictureAddress(bytes), [bytes])
  const limit = sizeText(maxBytes, locale)
  const canRemove = !frame.locked && bytes !== undefined && !(rest.required ?? field.required)

  const refuse = (message: string): void => setRefusal({ row: source.current?.row, message })
  /** The picture is for the row that was current when it was given, however long the file takes to read. */
  const take = async (file: File | undefined): Promise<void> => {
    if (!file || !row || frame.locked) return
    setRefusal(undefined)
    latest.set(row, file)
    if (file.size > maxBytes)
      return refuse(strings.pictureTooLarge(file.name, sizeText(file.size, locale), limit))
    const buffer = await file.arrayBuffer().catch(() => undefined)
    if (latest.get(row) !== file) return
    if (!buffer) return refuse(strings.pictureUnreadable(file.name))
    const picture = new Uint8Array(buffer)
    if (!pictureType(picture)) return refuse(strings.pictureWrongKind(file.name))
    if (source.current?.row === row) return void field.setValue(picture)
    if (!row.hasVersion('current')) return refuse(strings.pictureRowGone(file.name))
    try {
      row.set(name, picture)
    } catch (cause) {
      refuse(strings.fieldError(file.name, errorText(cause, strings)))
    }
  }
  const choose = (): void => chooser?.click()
  const remove = (): void => {
    setRefusal(undefined)
    field.setValue(null)
  }
  const onKeyDown = (event: KeyboardEvent): void => {
    const action = /^(Enter| )$/.test(event.key)
      ? choose
      : /^(Delete|Backspace)$/.test(event.key) && canRemove && remove
    if (!action || frame.locked || event.target !== event.currentTarget || event.defaultPrevented) return
    event.preventDefault()
    action()
  }
  // Even a locked box takes the drop, or the browser would leave the page to show the file.
  const onDragOver = (event: DragEvent): void => {
    if (!event.dataTransfer.types.includes('Files')) return
    event.preventDefault()
    event.dataTransfer.dropEffect = frame.locked ? 'none' : 'copy'
    setDropping(!frame.locked)
  }
  const receive = (event: { preventDefault(): void }, { files }: DataTransfer): void => {
    setDropping(false)
    if (files.length === 0) return
    event.preventDefault()
    void take(files[0])
  }

  let content = <span>{strings.pictureNone}</span>
  if (address && address !== broken)
    content = (
      <img src={address} alt={alt ?? field.caption} draggable={false} onError={() => setBroken(address)} />
    )
  else if (bytes) content = <span>{strings.pictureNotShown(sizeText(bytes.length, locale))}</span>
  else if (!field.isComplete)
    content = (
      <span>
        {loading.isLoading && <Icon name="busy" />}{' '}
        {loading.isLoading ? strings.listLoading : strings.notLoaded}
      </span>
    )
  return frame.around(
    <div
      role="group"
      tabIndex={frame.disabled ? undefined : 0}
      aria-labelledby={frame.labelId}
      aria-busy={loading.isLoading || undefined}
      {...withHandlers(frame.control, {
        onKeyDown,
        onDragOver,
        onDragLeave: () => setDropping(false),
        onDrop: (event: DragEvent) => receive(event, event.dataTransfer),
        onPaste: (event: ClipboardEvent) => receive(event, event.clipboardData),
      })}
      aria-invalid={undefined}
      aria-required={undefined}
      {...frame.box('rb-box rb-picture')}
      data-dropping={isDropping || undefined}
      ref={mergedRef}
    >
      <div className="rb-picture-view" style={{ height }}>
        {content}
        {!bytes && field.isComplete && !frame.locked && <small>{strings.pictureHint(limit)}</small>}
        {loadError && <Button onClick={loading.retry}>{strings.pictureRetry}</Button>}
      </div>
      {!frame.locked && (
        <div className="rb-picture-actions">
          <Button variant="quiet" icon="upload" title={strings.pictureHint(limit)} onClick={choose}>
            {bytes ? strings.pictureReplace : strings.pictureChoose}
          </Button>
          {canRemove && (
            <Button
              variant="quiet"
              icon="delete"
              onClick={({ currentTarget }) => {
                currentTarget.closest<HTMLElement>('.rb-picture')!.focus()
                remove()
              }}
            >
              {strings.pictureRemove}
            </Button>
          )}
          <input
            ref={setChooser}
            type="file"
            hidden
            accept={PICTURE_TYPES.join()}
            onChange={({ target }) => {
              void take(target.files?.[0])
              target.value = ''
            }}
          />
        </div>
      )}
    </div>,
    'span',
  )
}

/** Shows a binary column as a picture, which can be chosen, pasted or dropped. It loads a value that the row lacks. */
export const PictureBox = /* @__PURE__ */ withRef(PlainPictureBox)
