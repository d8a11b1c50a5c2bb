'use client'
import { type ReactElement, type ReactNode, useId, useRef, useState } from 'react'
import { Alert, Button, download, Modal } from '../../components/contract.js'
import { errorText, useSettings } from '../../react/contract.js'

export type FileContent = string | Uint8Array<ArrayBuffer>

/** Where files go, other than to the browser's downloads. */
export interface FileTarget {
  /** The folder, to tell the user. */
  readonly place?: string
  /** It gives `exists`, and writes nothing, for a file that it may not replace unasked. */
  write(name: string, content: FileContent, mayReplace: boolean): Promise<'written' | 'exists'>
}

interface SaveDialogProps {
  readonly title: string
  readonly name: string
  /** The kinds of file on offer, by their extensions. */
  readonly formats: Readonly<Record<string, string>>
  readonly target: FileTarget | undefined
  readonly children?: ReactNode
  contentFor(extension: string): FileContent | Promise<FileContent>
  /** With the file's name, once it has been saved. */
  onClose(name?: string): void
}

/** Asks for a file's name and kind, and writes it. Nothing else in the studio writes a file. */
export function SaveDialog({
  title,
  formats,
  target,
  contentFor,
  onClose,
  children,
  ...props
}: SaveDialogProps): ReactElement {
  const { strings } = useSettings()
  const id = useId()
  const input = useRef<HTMLInputElement>(null)
  const [typed, setTyped] = useState(props.name)
  const [state, setState] = useState<{ isBusy?: boolean; exists?: boolean; error?: string }>({})
  const name = typed.trim()
  const extensions = Object.keys(formats)
  const extension = extensions.find((each) => name.toLowerCase().endsWith(`.${each}`))
  const rename = (text: string): void => {
    setTyped(text)
    setState({})
  }
  const save = async (to: FileTarget | undefined, mayReplace = false): Promise<void> => {
    if (state.isBusy) return
    if (!extension) return setState({ error: `End the name in .${extensions.join(' or .')}.` })
    setState({ isBusy: true })
    try {
      const content = await contentFor(extension)
      if (!to) download(new Blob([content]), name)
      else if ((await to.write(name, content, mayReplace)) === 'exists') return setState({ exists: true })
      onClose(name)
    } catch (error) {
      setState({ error: errorText(error, strings) })
    }
  }
  return (
    <Modal
      title={title}
      initialFocus={() => input.current}
      onAccept={() => void save(target)}
      onDismiss={() => state.isBusy || onClose()}
      actions={
        <>
          <Button disabled={state.isBusy} onClick={() => onClose()}>
            {strings.cancel}
          </Button>
          {target?.place && <Button onClick={() => void save(undefined)}>Download</Button>}
          {state.exists && <Button onClick={() => void save(target, true)}>Replace</Button>}
          <Button type="submit" variant="primary" icon={state.isBusy ? 'busy' : undefined}>
            {target ? strings.save : 'Download'}
          </Button>
        </>
      }
    >
      <div className="rb-studio-stack">
        {extensions.length > 1 && (
          <div role="radiogroup" aria-label="Format" className="rb-option-cards">
            {extensions.map((each) => (
              <label key={each} className="rb-option-card">
                <input
                  type="radio"
                  name={id}
                  checked={each === extension}
                  onChange={() => rename(`${name.replace(/\.\w*$/, '')}.${each}`)}
                />
                {formats[each]}
              </label>
            ))}
          </div>
        )}
        <div className="rb-field">
          <label className="rb-label" htmlFor={id}>
            File name
          </label>
          <div className="rb-box">
            <input
              ref={input}
              id={id}
              className="rb-input"
              spellCheck={false}
              value={typed}
              onChange={(event) => rename(event.target.value)}
            />
          </div>
        </div>
        {target?.place && <p className="rb-studio-hint">In {target.place}</p>}
        {children}
        <Alert
          text={state.exists ? `${name} is there already. Replace it, or choose another name.` : state.error}
        />
      </div>
    </Modal>
  )
}
