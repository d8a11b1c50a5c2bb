// @vitest-environment jsdom
import { act, screen, within } from '@testing-library/react'
import { createRef } from 'react'
import { hydrateRoot } from 'react-dom/client'
import { renderToString } from 'react-dom/server'
import { BindingSource, DataSet } from 'rowbind'
import {
  CheckBox,
  CheckedListBox,
  ComboBox,
  DateBox,
  Label,
  ListBox,
  NumberBox,
  RadioGroup,
  TextBox,
} from 'rowbind/react'
import { describe, expect, test, vi } from 'vitest'
import { field, show } from '../../test/render.js'

const typing = (text) => async (user, element) => {
  await user.clear(element)
  await user.keyboard(text)
}
const clicking = (text) => (user, element) => user.click(within(element).getByText(text))
const inputText = (element) => element.value
const selectedText = (element) => element.querySelector('[aria-selected="true"]')?.textContent ?? ''
const words = { type: 'string', values: ['one', 'two', 'three'], texts: ['one', 'two', 'three'] }
const list = { ...words, props: { dataSource: words.values } }

/** For each control: the values of two rows and the one that `enter` gives, and how `read` sees each. */
const controls = {
  TextBox: { ...words, Control: TextBox, role: 'textbox', read: inputText, enter: typing('three') },
  'multi-line TextBox': {
    ...words,
    Control: TextBox,
    props: { multiline: true },
    role: 'textbox',
    read: inputText,
    enter: typing('three'),
  },
  NumberBox: {
    Control: NumberBox,
    role: 'textbox',
    type: 'int32',
    values: [1, 2, 3],
    texts: ['1', '2', '3'],
    read: inputText,
    enter: typing('3'),
  },
  DateBox: {
    Control: DateBox,
    role: 'textbox',
    type: 'date',
    values: ['2021-08-27', '2021-08-28', '2022-01-02'],
    texts: ['8/27/2021', '8/28/2021', '1/2/2022'],
    read: inputText,
    enter: typing('1/2/22'),
  },
  CheckBox: {
    Control: CheckBox,
    role: 'checkbox',
    type: 'boolean',
    values: [false, true, true],
    texts: ['', 'on', 'on'],
    read: (box) => (box.checked ? 'on' : ''),
    enter: (user, box) => user.click(box),
  },
  ComboBox: { ...list, Control: ComboBox, role: 'combobox', read: inputText, enter: typing('thr') },
  ListBox: { ...list, Control: ListBox, role: 'listbox', read: selectedText, enter: clicking('three') },
  RadioGroup: {
    ...list,
    Control: RadioGroup,
    role: 'radiogroup',
    read: (group) => group.querySelector(':checked')?.parentElement.textContent ?? '',
    enter: clicking('three'),
  },
  CheckedListBox: {
    ...list,
    Control: CheckedListBox,
    role: 'listbox',
    read: (box) => [...box.querySelectorAll('[aria-selected="true"]')].at(-1)?.textContent ?? '',
    enter: clicking('three'),
  },
  Label: { ...words, Control: Label, role: 'group', read: (output) => output.textContent },
}

const relation = (parent, column) => ({
  parent: { table: parent, columns: [column] },
  child: { table: 'Links', columns: [column] },
})

describe.each(Object.entries(controls))(
  '%s',
  (name, { Control, props, role, type, values, texts, read, enter }) => {
    const isLinks = Control === CheckedListBox
    function open(options = {}) {
      const ds = new DataSet({
        tables: {
          Rows: {
            columns: { Id: { type: 'int32' }, Value: { type, caption: 'Answer', allowNull: false } },
            primaryKey: ['Id'],
          },
          Words: { caption: 'Answer', columns: { Word: { type: 'string' } }, primaryKey: ['Word'] },
          Links: { columns: { Id: { type: 'int32' }, Word: { type: 'string' } } },
        },
        relations: { RowLinks: relation('Rows', 'Id'), WordLinks: relation('Words', 'Word') },
      })
      ds.tables.Rows.load([0, 1].map((Id) => ({ Id, Value: values[Id] })))
      ds.tables.Words.load(words.values.map((Word) => ({ Word })))
      ds.tables.Links.load([0, 1].map((Id) => ({ Id, Word: words.values[Id] })))
      const source = new BindingSource(ds, 'Rows', options)
      const bound = isLinks
        ? {
            source: new BindingSource(source, { through: 'RowLinks', to: 'WordLinks' }),
            dataSource: ds.tables.Words,
          }
        : { ...props, source, field: 'Value' }
      return { ds, source, ui: (more = {}) => <Control {...bound} {...more} /> }
    }

    test('is named by exactly its caption, its label or its aria-label', () => {
      const { ui } = open()
      const { rerender } = show(ui())
      expect(screen.getByRole(role, { name: 'Answer' })).toBe(field('Answer'))
      for (const more of [{ label: 'Other' }, { 'aria-label': 'Other' }, { label: 'Other', bare: true }]) {
        rerender(ui(more))
        expect(field('Other')).toHaveAccessibleName('Other')
      }
      expect(screen.queryByText('Other')).toBeNull()
    })

    test('follows the current row', () => {
      const { ui, source } = open()
      show(ui())
      expect(read(field('Answer'))).toBe(texts[0])
      act(() => void source.moveNext())
      expect(read(field('Answer'))).toBe(texts[1])
      act(() => source.setFilter('Id < 0'))
      expect(read(field('Answer'))).toBe('')
    })

    test('passes on ref, className, style and DOM props', async () => {
      const [ref, onClick] = [createRef(), vi.fn()]
      const { container, user, unmount } = show(
        open().ui({ ref, onClick, className: 'mine', style: { width: 9 }, id: 'own', title: 'Hint' }),
      )
      expect(ref.current).toBe(field('Answer'))
      expect(ref.current).toMatchObject({ id: 'own', title: 'Hint' })
      expect(container.querySelector('.rb-provider > .mine')).toHaveStyle({ width: '9px' })
      await user.click(ref.current)
      expect(onClick).toHaveBeenCalledOnce()
      unmount()
      expect(ref.current).toBeNull()
    })

    test('renders on a server and hydrates', async () => {
      const container = document.body.appendChild(document.createElement('div'))
      container.innerHTML = renderToString(open().ui())
      expect(read(field('Answer'))).toBe(texts[0])
      const { ui, source } = open()
      const onRecoverableError = vi.fn()
      const root = await act(() => hydrateRoot(container, ui(), { onRecoverableError }))
      act(() => void source.moveNext())
      expect(read(field('Answer'))).toBe(texts[1])
      expect(onRecoverableError).not.toHaveBeenCalled()
      act(() => root.unmount())
      container.remove()
    })

    if (!enter) return

    test('gives what was entered to endEdit, without losing the focus first', async () => {
      const { ui, source, ds } = open()
      const { user, errors } = show(ui())
      await enter(user, field('Answer'))
      act(() => source.endEdit())
      expect(isLinks ? ds.tables.Links.rows.at(-1).Word : source.current.row.get('Value', 'current')).toBe(
        values[2],
      )
      await user.tab()
      expect(read(field('Answer'))).toBe(texts[2])
      expect(errors).toEqual([])
    })

    test('changes nothing when it is tabbed through', async () => {
      const { ui, source, ds } = open()
      const onKeyDown = vi.fn()
      const { user } = show(ui({ onKeyDown }))
      await user.tab()
      expect(field('Answer')).toContainElement(document.activeElement)
      await user.tab()
      expect(onKeyDown).toHaveBeenCalledOnce()
      expect(document.body).toHaveFocus()
      expect([source.store.getState().isEditing, ds.hasChanges()]).toEqual([false, false])
    })

    test.each([
      ['its readOnly', {}, { readOnly: true }],
      ['its disabled', {}, { disabled: true }],
      ['allowEdit', { allowEdit: false }, {}],
      ['explicit mode', { explicitEdit: true }, {}],
      ['an empty source', { filter: 'Id < 0' }, {}],
    ])('is locked by %s', async (_, options, more) => {
      const { ui, source, ds } = open(options)
      const { user } = show(ui(more))
      const element = field('Answer')
      expect(element.matches('[readonly], [aria-readonly]')).toBe(true)
      if (element.matches('[readonly]')) await user.type(element, '3{ArrowDown}{Enter}')
      else await enter(user, element)
      expect(read(element)).toBe(options.filter ? '' : texts[0])
      expect([source.store.getState().isEditing, ds.hasChanges()]).toEqual([false, false])
    })

    test('shows an error of the application', () => {
      show(open().ui({ error: 'Think again' }))
      expect(field('Answer')).toHaveAttribute('aria-invalid', 'true')
      expect(field('Answer')).toHaveAccessibleDescription('Think again')
    })

    if (isLinks) return

    test('goes back on cancelEdit', async () => {
      const { ui, source } = open()
      await enter(show(ui()).user, field('Answer'))
      act(() => source.cancelEdit())
      expect(read(field('Answer'))).toBe(texts[0])
    })

    test('takes the focus and says why when a commit is refused', () => {
      const { ui, source } = open()
      show(ui())
      act(() => void source.addNew({ Id: 9 }))
      act(() => expect(() => source.endEdit()).toThrow())
      expect(field('Answer')).toHaveAccessibleDescription('Answer is required')
      expect(field('Answer')).toContainElement(document.activeElement)
      expect(field('Answer').getAttribute('aria-required')).toBe(name === 'CheckBox' ? null : 'true')
    })
  },
)
