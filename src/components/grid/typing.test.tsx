// @vitest-environment jsdom
import { act, fireEvent, screen, waitFor } from '@testing-library/react'
import { StrictMode, useEffect, useState } from 'react'
import { Binding, BindingSource, DataTable } from 'rowbind'
import { DataGrid, EditDialog, RowbindProvider, TextBox, useBindingSource } from 'rowbind/react'
import { describe, expect, test, vi } from 'vitest'
import { openShop } from '../../../test/shop.js'
import { show } from '../../../test/render.js'

const cell = (row, column, within = document) =>
  within.querySelector(`[aria-rowindex="${row + 2}"] > [data-column="${column}"]`)

function partsTable() {
  const table = new DataTable('Parts', {
    columns: {
      Name: { type: 'string', allowNull: false },
      Count: { type: 'int32' },
      Sold: { type: 'boolean' },
    },
  })
  table.load(['Axle', 'Bolt', 'Cog'].map((Name) => ({ Name, Count: 1 })))
  return table
}

const committed = (table, column) => [...table.rows].map((row) => row.get(column, 'current'))

/** Shows `children` until the result is called, with `beside` staying on the page. */
function showForNow(children, beside?) {
  const onError = vi.fn()
  const page = { hide() {} }
  function Page() {
    const [shown, setShown] = useState(true)
    useEffect(() => void (page.hide = () => setShown(false)), [])
    return (
      <RowbindProvider onError={onError}>
        {shown && children}
        {beside}
      </RowbindProvider>
    )
  }
  const { user } = show(
    <StrictMode>
      <Page />
    </StrictMode>,
  )
  return { user, onError, hide: () => act(async () => page.hide()) }
}

test('Enter in a lookup takes the highlighted item, commits the row and moves down', async () => {
  const table = partsTable()
  const lookup = { dataSource: ['Nut', 'Washer'] }
  const { user } = show(<DataGrid dataSource={table} columns={[{ mappingName: 'Name', lookup }]} />)
  await user.click(cell(0, 'Name'))
  await user.keyboard('wa{Enter}nu{Enter}')
  expect(committed(table, 'Name')).toEqual(['Washer', 'Nut', 'Cog'])
  expect(cell(2, 'Name')).toHaveFocus()
})

test('a double click stays with its row, though its first press commits another that then moves', async () => {
  const table = partsTable()
  const { user } = show(<DataGrid dataSource={new BindingSource(table, undefined, { sort: 'Name' })} />)
  await user.click(cell(0, 'Name'))
  await user.keyboard('Zinc')
  for (const detail of [1, 2]) fireEvent.mouseDown(cell(1, 'Count'), { detail })
  fireEvent.mouseUp(cell(1, 'Count'))
  fireEvent.doubleClick(cell(1, 'Count'))
  await user.keyboard('7{Enter}')
  expect(committed(table, 'Count')).toEqual([1, 7, 1])
})

describe('a grid with no binding source', () => {
  test('has written to its array by the time that a button is clicked, even by a tap', async () => {
    const parts = [{ name: 'Axle' }]
    let sent
    const { user } = show(
      <>
        <DataGrid dataSource={parts} />
        <button onClick={() => (sent = parts[0].name)}>Send</button>
      </>,
    )
    await user.click(cell(0, 'name'))
    await user.keyboard('Nut')
    act(() => screen.getByText('Send').focus())
    fireEvent.click(screen.getByText('Send'))
    expect(sent).toBe('Nut')
  })

  test('lets the focus leave a refused row, which keeps its edit and says why', async () => {
    const { user } = showForNow(<DataGrid dataSource={partsTable()} />, <button>Other</button>)
    await user.click(cell(3, 'Count'))
    await user.keyboard('5')
    await user.click(screen.getByText('Other'))
    await waitFor(() => expect(screen.getByRole('alert')).toHaveTextContent('Name is required'))
    expect(screen.getByText('Other')).toHaveFocus()
    expect(cell(3, 'Count')).toHaveTextContent('5')
  })
})

describe('unmounting in the middle of an edit', () => {
  function NameForm({ table, ...options }) {
    return <TextBox source={useBindingSource(table, undefined, options)} field="Name" />
  }

  test("commits a hook's source", async () => {
    const table = partsTable()
    const { user, hide } = showForNow(<NameForm table={table} />)
    await user.type(screen.getByRole('textbox'), 's')
    await hide()
    expect(committed(table, 'Name')[0]).toBe('Axles')
  })

  test("leaves alone another source's edit of the same row", async () => {
    const table = partsTable()
    const { user, hide } = showForNow(<NameForm table={table} />, <NameForm table={table} />)
    await user.type(screen.getAllByRole('textbox')[1], 's{Enter}')
    await hide()
    expect(committed(table, 'Name')[0]).toBe('Axle')
  })

  test('reports a refusal', async () => {
    const { user, hide, onError } = showForNow(<NameForm table={partsTable()} />)
    await user.clear(screen.getByRole('textbox'))
    await hide()
    expect(onError.mock.calls.map(([{ code }]) => code)).toEqual(['NoNullAllowed'])
  })

  test("is not what StrictMode's trial does to a row that an effect has added", async () => {
    const table = partsTable()
    function Adding() {
      const source = useBindingSource(table)
      useEffect(() => {
        if (source.current.isNew) return
        source.addNew()
        new Binding(source, 'Name').setValue('New')
      }, [source])
      return null
    }
    showForNow(<Adding />)
    await act(async () => {})
    expect(table.rows.count).toBe(3)
  })

  test('commits a table that was drilled into', async () => {
    const ds = openShop()
    const { user, hide } = showForNow(
      <DataGrid
        dataSource={new BindingSource(ds, 'Orders')}
        details="drillDown"
        relations={['OrderLines']}
        columns={[]}
      />,
    )
    await user.dblClick(cell(0, 'Child(OrderLines)'))
    await user.click(cell(0, 'Quantity'))
    await user.keyboard('77')
    await hide()
    expect(committed(ds.tables.Lines, 'Quantity')).toContain(77)
  })

  test("hands a grid's text to the form beside it", async () => {
    const source = new BindingSource(partsTable())
    const { user, hide } = showForNow(
      <DataGrid dataSource={source} />,
      <TextBox source={source} field="Name" />,
    )
    await user.click(cell(0, 'Name'))
    await user.keyboard('Nut')
    await hide()
    expect(screen.getByRole('textbox')).toHaveValue('Nut')
  })
})

test('cancelling a dialog brings back what was being typed in a grid when it opened', async () => {
  const source = new BindingSource(partsTable())
  function Page() {
    const [open, setOpen] = useState(false)
    return (
      <div onKeyDown={({ key }) => key === 'F9' && setOpen(true)}>
        <DataGrid dataSource={source} />
        <EditDialog source={source} open={open} onClose={() => setOpen(false)} />
      </div>
    )
  }
  const { user } = show(<Page />)
  await user.click(cell(0, 'Name'))
  await user.keyboard('Nut{F9}')
  await user.click(await screen.findByRole('button', { name: 'Cancel' }))
  expect(cell(0, 'Name')).toHaveTextContent('Nut')
})

describe('pasting', () => {
  test("several cells into a number's editor fills the cells", async () => {
    const table = partsTable()
    const { user } = show(<DataGrid dataSource={table} />)
    await user.dblClick(cell(0, 'Count'))
    await user.paste('2\r\n200\r\n')
    expect(committed(table, 'Count')).toEqual([2, 200, 1])
  })

  test("reads Excel's booleans in other languages, and its accounting zero", async () => {
    const table = partsTable()
    const { user } = show(<DataGrid dataSource={table} />)
    await user.click(cell(0, 'Count'))
    await user.paste(' $-   \tWAHR\r\n -   € \tFAUX\r\n3\tYANLIŞ\r\n')
    expect(committed(table, 'Count')).toEqual([0, 0, 3])
    expect(committed(table, 'Sold')).toEqual([true, false, false])
    await user.paste('-')
    expect(screen.getByRole('alert')).toHaveTextContent('Nothing was pasted')
  })
})
