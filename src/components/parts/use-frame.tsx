'use client'
import { type AriaAttributes, type CSSProperties, type ReactElement, type ReactNode, useId } from 'react'
import { type Field, useSettings } from '../../react/contract.js'
import { classNames } from './class-names.js'
import type { ControlProps } from './field-types.js'
import { NotLoaded } from './not-loaded.js'
import { SteadyBox } from './steady-box.js'
import { useLockAttempts } from './use-lock-attempts.js'

export interface FramedProps extends ControlProps, AriaAttributes {
  id?: string
  className?: string
  style?: CSSProperties
}

type FrameOnly = keyof ControlProps | 'className' | 'style'
type Flag = true | undefined

export interface Frame<Props> {
  /** Whether the value cannot be changed now, for whatever reason. */
  readonly locked: boolean
  readonly disabled: boolean
  /** The label's content, or undefined where the control is named some other way. */
  readonly label: ReactNode
  readonly labelId: string | undefined
  readonly classes: NonNullable<ControlProps['classNames']>
  /** For the element that takes the focus: the caller's own props, its id and its ARIA state. */
  readonly control: Omit<Props, FrameOnly> & AriaAttributes & { id: string }
  /** For the element that draws the control. Of a bare control that is the outermost one. */
  readonly box: (className: string) => {
    className: string
    style?: CSSProperties
  } & Record<`data-${'invalid' | 'readonly' | 'disabled'}`, Flag>
  /** Puts the label above the control and the message below it. */
  readonly around: (control: ReactNode, labelAs?: 'label' | 'span' | 'none') => ReactElement
}

/** What messages should call a control, where its props say. */
export function captionFrom(props: FramedProps): string | undefined {
  return typeof props.label === 'string' ? props.label : props['aria-label']
}

/** The label, the message and the ARIA wiring that all controls share. */
export function useFrame<Props extends FramedProps>(
  props: Props,
  field: Pick<Field, 'caption' | 'error' | 'required' | 'readOnly' | 'hasRow'> & {
    readonly isComplete?: boolean
    readonly lock?: string
  },
): Frame<Props> {
  const {
    label: given,
    required = field.required,
    readOnly,
    disabled: off,
    bare,
    error: ownError,
    className,
    classNames: classes = {},
    style,
    ...rest
  } = props
  const { strings } = useSettings()
  const isMissing = field.isComplete === false
  const ownId = useId()
  const id = props.id ?? ownId
  const error = field.error ?? (ownError || undefined)
  const isNamed = Boolean(props['aria-label'] ?? props['aria-labelledby'])
  const label = bare ? undefined : (given ?? (isNamed ? undefined : field.caption)) || undefined
  const labelId = label === undefined ? undefined : `${ownId}-label`
  const errorId = `${ownId}-error`
  const disabled = Boolean(off) || !field.hasRow
  const locked = disabled || Boolean(readOnly) || field.readOnly
  const { lock } = field
  const [isTried, attempts] = useLockAttempts(lock)
  const invalid = error !== undefined || undefined
  const state = {
    'data-invalid': invalid,
    'data-readonly': locked || undefined,
    'data-disabled': disabled || undefined,
  }
  return {
    ...{ locked, disabled, label, labelId, classes },
    control: {
      'aria-label': label === undefined && !isNamed ? (captionFrom(props) ?? field.caption) : undefined,
      title: bare ? (error ?? (isMissing ? strings.notLoaded : lock)) : lock,
      'aria-description': isMissing ? strings.notLoaded : lock,
      'aria-invalid': invalid,
      'aria-required': required || undefined,
      ...rest,
      id,
      'aria-describedby': classNames(invalid && !bare && errorId, props['aria-describedby']) || undefined,
    } as Frame<Props>['control'],
    box: (own) => ({
      className: classNames(own, classes.box, bare && className),
      style: bare ? style : undefined,
      ...state,
    }),
    around(control, Tag = 'label') {
      if (bare) return <>{control}</>
      return (
        <div className={classNames('rb-field', className)} style={style} {...state} {...attempts}>
          {label !== undefined && Tag !== 'none' && (
            <Tag
              id={labelId}
              className={classNames('rb-label', classes.label)}
              htmlFor={Tag === 'label' ? id : undefined}
              data-required={(required && !locked) || undefined}
            >
              {label}
            </Tag>
          )}
          {control}
          <SteadyBox id={errorId} className={classNames('rb-error', classes.error)} aria-live="polite">
            {error && <span>{error}</span>}
            {isTried && !error && <span className="rb-note">{lock}</span>}
            {/* A text control says so in place of its text. The others have only this line. */}
            {isMissing && !error && Tag !== 'label' && (
              <span aria-hidden className="rb-note">
                <NotLoaded />
              </span>
            )}
          </SteadyBox>
        </div>
      )
    },
  }
}
