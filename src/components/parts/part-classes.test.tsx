// @vitest-environment jsdom
import { act, render, screen } from '@testing-library/react'
import { BindingSource } from 'rowbind'
import { BindingNavigator, DataGrid, EditDialog, TextBox } from 'rowbind/react'
import { expect, test } from 'vitest'

const named = (...parts) => Object.fromEntries(parts.map((part) => [part, `my-${part}`]))
const part = (name) => document.querySelector(`.my-${name}`)

test('parts take classes beside their own, and show their state', () => {
  const source = new BindingSource([{ Name: 'Tea' }, { Name: 'Cocoa' }], undefined, { sort: 'Name' })
  render(
    <>
      <BindingNavigator source={source} classNames={named('toolbar', 'end')} />
      <TextBox
        source={source}
        field="Name"
        error="No"
        className="mine"
        classNames={named('label', 'box', 'input', 'error')}
      />
      <DataGrid dataSource={source} aria-label="Rows" classNames={named('grid', 'header', 'row', 'cell')} />
      <EditDialog
        source={new BindingSource([{ N: 1 }])}
        open
        onClose={() => {}}
        classNames={named('backdrop', 'title', 'body', 'actions')}
      />
    </>,
  )
  const classes = Array.from(
    document.querySelectorAll('[class*=" my-"]'),
    ({ className }) => /my-(\w+)/.exec(className)[1],
  )
  expect([...new Set(classes)].join(' ')).toBe(
    'toolbar end label box input error grid header row cell backdrop title body actions',
  )
  expect(document.querySelector('[classnames]')).toBeNull()
  expect([document.querySelector('.mine').dataset.invalid, part('header').dataset.sort]).toEqual([
    'true',
    'ascending',
  ])
  act(() => void source.moveLast())
  expect(screen.getByText('Tea').closest('.my-row').dataset.current).toBe('true')
})
