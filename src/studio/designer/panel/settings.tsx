'use client'
import {
  type KeyboardEvent,
  type ReactElement,
  type ReactNode,
  useDeferredValue,
  useId,
  useMemo,
  useState,
} from 'react'
import { Button } from '../../../components/contract.js'
import { shortcutOf } from '../../../react/contract.js'
import type { DesignerModel, Edit, Selection } from '../model/designer-model.js'

// The panel's controls. Each makes an edit of what the user enters, and shows why if that is refused.

interface SettingProps<Value> {
  readonly model: DesignerModel
  readonly label: string
  readonly value: Value
  edit(value: Value): Edit
}

function Field({
  id,
  label,
  error,
  children,
}: {
  id: string
  label: string
  error?: string | undefined
  children: ReactNode
}): ReactElement {
  return (
    <div className="rb-field rb-design-field">
      <label className="rb-label" htmlFor={id}>
        {label}
      </label>
      {children}
      <Refusal id={`${id}-error`} text={error} />
    </div>
  )
}

export function Refusal({ id, text }: { id?: string; text: string | undefined }): ReactElement {
  return (
    <div id={id} className="rb-error" aria-live="polite">
      {text}
    </div>
  )
}

interface TextProps extends SettingProps<string> {
  readonly placeholder?: string
  /** It is an expression, which is checked as it is typed. */
  readonly isCode?: boolean
}

/** Text is taken on Enter and on leaving. Text that is refused stays, with the reason, until it is mended or Esc drops it. */
export function TextSetting({ model, label, value, edit, placeholder, isCode }: TextProps): ReactElement {
  const id = useId()
  const [draft, setDraft] = useState<{ over: string; text: string; error?: string }>()
  if (draft && draft.over !== value) setDraft(undefined)
  const lagging = useDeferredValue(isCode ? draft?.text : undefined)
  const fault = useMemo(
    () => (lagging === undefined ? undefined : model.check(edit(lagging.trim()))),
    [model, edit, lagging],
  )
  const error = draft && (draft.error ?? fault)
  const commit = (): void => {
    const text = draft?.text.trim() ?? value
    const refusal = text === value ? undefined : model.apply(edit(text))
    setDraft(refusal === undefined ? undefined : { ...draft!, error: refusal })
  }
  const onKeyDown = (event: KeyboardEvent): void => {
    if (!draft || event.nativeEvent.isComposing) return
    if (event.key === 'Enter' || shortcutOf(event) === 's') commit()
    if (event.key === 'Escape') setDraft(undefined)
  }
  return (
    <Field {...{ id, label, error }}>
      <div className="rb-box" data-invalid={error !== undefined || undefined}>
        <input
          {...{ id, placeholder, onKeyDown }}
          className="rb-input"
          autoComplete="off"
          spellCheck={false}
          data-code={isCode}
          data-draft={draft && true}
          aria-invalid={error !== undefined || undefined}
          aria-describedby={`${id}-error`}
          value={draft?.text ?? value}
          onChange={(event) => setDraft({ over: value, text: event.target.value })}
          onBlur={commit}
        />
      </div>
    </Field>
  )
}

interface SelectProps {
  readonly label: string
  readonly value: string
  readonly options: readonly (string | readonly [value: string, text: string])[]
  readonly error?: string | undefined
  onChange(value: string): void
}

export function Select({ label, value, options, error, onChange }: SelectProps): ReactElement {
  const id = useId()
  return (
    <Field {...{ id, label, error }}>
      <select
        id={id}
        className="rb-select"
        aria-describedby={`${id}-error`}
        value={value}
        onChange={(event) => onChange(event.target.value)}
      >
        {options.map((option) => {
          const [own, text] = typeof option === 'string' ? [option, option] : option
          return (
            <option key={own} value={own}>
              {text}
            </option>
          )
        })}
      </select>
    </Field>
  )
}

export function SelectSetting({
  model,
  edit,
  ...rest
}: SettingProps<string> & Pick<SelectProps, 'options'>): ReactElement {
  const [error, setError] = useState<string>()
  return <Select {...rest} error={error} onChange={(value) => setError(model.apply(edit(value)))} />
}

export function Check({
  label,
  checked,
  disabled,
  onChange,
}: {
  label: ReactNode
  checked: boolean
  disabled?: boolean
  onChange(checked: boolean): void
}): ReactElement {
  return (
    <label className="rb-design-check">
      <input
        type="checkbox"
        {...{ checked, disabled }}
        onChange={(event) => onChange(event.target.checked)}
      />
      <span>{label}</span>
    </label>
  )
}

export function CheckSetting({
  model,
  label,
  value,
  edit,
  disabled,
}: SettingProps<boolean> & { disabled?: boolean }): ReactElement {
  const [error, setError] = useState<string>()
  return (
    <div>
      <Check
        {...{ label, disabled }}
        checked={value}
        onChange={(checked) => setError(model.apply(edit(checked)))}
      />
      <Refusal text={error} />
    </div>
  )
}

interface ActionProps {
  readonly model: DesignerModel
  readonly icon: 'add' | 'delete'
  readonly edit: Edit
  /** What to show afterwards. */
  readonly then?: Selection
  readonly children: string
}

export function Action({ model, icon, edit, then, children }: ActionProps): ReactElement {
  const [error, setError] = useState<string>()
  return (
    <div>
      <Button icon={icon} onClick={() => setError(model.apply(edit, then))}>
        {children}
      </Button>
      <Refusal text={error} />
    </div>
  )
}

export function Section({ title, children }: { title: string; children: ReactNode }): ReactElement {
  return (
    <div role="group" aria-label={title} className="rb-design-section">
      <p className="rb-studio-heading" aria-hidden>
        {title}
      </p>
      {children}
    </div>
  )
}

/** Parts of the design, each of which can be gone to. */
export function PartList({
  model,
  parts,
}: {
  model: DesignerModel
  parts: readonly { name: string; note?: string; to: Selection }[]
}): ReactElement | null {
  if (parts.length === 0) return null
  return (
    <ul className="rb-studio-list">
      {parts.map(({ name, note, to }, i) => (
        <li key={i}>
          <button type="button" onClick={() => model.select(to)}>
            <span>{name}</span> <small>{note}</small>
          </button>
        </li>
      ))}
    </ul>
  )
}
