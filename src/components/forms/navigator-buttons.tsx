'use client'
import { Fragment, type ReactElement, type ReactNode } from 'react'
import { RowbindError } from '../../values/contract.js'
import { Button, type ButtonProps } from '../parts/button.js'
import { classNames } from '../parts/class-names.js'

type ActionName =
  'first' | 'previous' | 'next' | 'last' | 'add' | 'delete' | 'edit' | 'cancel' | 'undo' | 'redo' | 'save'

/** What one of a navigator's buttons does, for a button of your own in its place. */
interface NavigatorAction {
  /** The button's text, in the provider's language. */
  readonly label: string
  /** Whether it cannot be done now. */
  readonly disabled: boolean
  /** Does it. The navigator shows the outcome. */
  readonly run: () => void
}

/** One of a navigator's own by its name, `|` for a gap, an element, or a function that renders one from the actions. */
export type NavigatorButton =
  | ActionName
  | 'position'
  | '|'
  | ReactElement
  | ((actions: Readonly<Record<ActionName, NavigatorAction>>) => ReactNode)

/** With no `look`, the action has no button: Save has none without an adapter. */
export type Actions = Readonly<
  Record<ActionName, NavigatorAction & { readonly look: ButtonProps | undefined }>
>

// prettier-ignore
export const DEFAULT_BUTTONS: readonly NavigatorButton[] = [
  'first', 'previous', 'position', 'next', 'last', '|', 'add', 'delete', 'edit', 'cancel', '|', 'undo', 'redo', 'save',
]

interface ButtonsProps {
  readonly buttons: readonly NavigatorButton[]
  readonly actions: Actions
  readonly position: ReactElement
  /** It goes at the far end, before Save if that is the last button. */
  readonly status: ReactElement
  readonly endClassName: string | undefined
  readonly children: ReactNode
}

export function NavigatorButtons({
  buttons,
  actions,
  position,
  status,
  endClassName,
  children,
}: ButtonsProps): ReactElement {
  const draw = (button: NavigatorButton): ReactNode => {
    if (typeof button !== 'string') return typeof button === 'function' ? button(actions) : button
    if (button === 'position') return position
    if (!Object.hasOwn(actions, button))
      throw new RowbindError(
        'Argument',
        `A BindingNavigator has no button '${button}'. It has position, ${Object.keys(actions).join(', ')}.`,
      )
    const { look, label, disabled, run } = actions[button as ActionName]
    return (
      look && (
        <Button variant="quiet" {...look} disabled={disabled} onClick={run}>
          {label}
        </Button>
      )
    )
  }
  const savesLast = buttons.at(-1) === 'save'
  const groups: NavigatorButton[][] = [[]]
  for (const button of savesLast ? buttons.slice(0, -1) : buttons) {
    if (button === '|') groups.push([])
    else groups.at(-1)!.push(button)
  }
  return (
    <>
      {groups.map((group, i) => {
        const drawn = group.map(draw)
        return (
          drawn.some(Boolean) && (
            <div
              key={i}
              className={classNames('rb-toolbar-group', group.includes('add') && 'rb-toolbar-commands')}
            >
              {drawn.map((node, place) => (
                <Fragment key={place}>{node}</Fragment>
              ))}
            </div>
          )
        )
      })}
      {children && <div className="rb-toolbar-group">{children}</div>}
      <div className={classNames('rb-toolbar-end', endClassName)}>
        {status}
        {savesLast && draw('save')}
      </div>
    </>
  )
}
