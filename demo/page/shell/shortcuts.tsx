import { type ReactElement, useId, useRef } from 'react'
import { t } from '../language.js'
import { Icon } from './icon.js'
import { useKey } from './use-key.js'

const SHORTCUTS = {
  Anywhere: {
    'Save every screen’s changes': 'Ctrl+S',
    Undo: 'Ctrl+Z',
    Redo: 'Ctrl+Shift+Z',
    'Next screen': 'Alt+Page Down',
    'Previous screen': 'Alt+Page Up',
    'Show this list': 'F1',
  },
  'Entering orders': {
    'Choose the customer': 'F3',
    'Start a new order': 'F8',
    'Go to the order’s lines': 'F9',
    'Edit the line in a dialog': 'Ctrl+Enter',
    'Open a list or a calendar': 'F4',
    'Take back what was typed': 'Esc',
  },
  'Editing in a grid': {
    'Edit the cell, or just type': 'F2',
    'Next cell, while editing': 'Tab',
    'Finish the row, while editing': 'Enter',
    'Cancel the cell, then the row': 'Esc',
    'Copy the cell above': 'Ctrl+D',
    'Paste from a spreadsheet': 'Ctrl+V',
  },
  'Rows and columns': {
    'Select the row': 'Shift+Space',
    'Delete the selected rows': 'Delete',
    'Open the row’s menu': 'Shift+F10',
    'On a header: sort, group or hide': 'Alt+↓',
    'On a link: drill down': 'Enter',
    'Back from a drill-down': 'Alt+←',
    'In a tree: add a child': 'Insert',
    'In a tree: indent': 'Alt+Shift+→',
  },
}

/** The button that lists the keys, and its dialog. */
export function Shortcuts(): ReactElement {
  const dialog = useRef<HTMLDialogElement>(null)
  const titleId = useId()
  const open = (): void => dialog.current?.showModal()
  useKey('F1', open)

  return (
    <>
      <button className="rb-button" aria-label={t('Shortcuts')} aria-keyshortcuts="F1" onClick={open}>
        <Icon name="keyboard" />
        <span>{t('Shortcuts')}</span>
        <kbd>F1</kbd>
      </button>
      <dialog ref={dialog} className="shortcuts" aria-labelledby={titleId} closedby="any">
        <form method="dialog">
          <h2 id={titleId}>{t('Keyboard shortcuts')}</h2>
          <button className="rb-button">{t('Close')}</button>
        </form>
        {Object.entries(SHORTCUTS).map(([group, shortcuts]) => (
          <section key={group}>
            <h3>{t(group)}</h3>
            <dl>
              {Object.entries(shortcuts).map(([action, keys]) => (
                <div key={action}>
                  <dt>{t(action)}</dt>
                  <dd>
                    {keys.split('+').map((key) => (
                      <kbd key={key}>{t(key)}</kbd>
                    ))}
                  </dd>
                </div>
              ))}
            </dl>
          </section>
        ))}
        <p>{t('On a Mac, use Command for Ctrl and Option for Alt.')}</p>
      </dialog>
    </>
  )
}
