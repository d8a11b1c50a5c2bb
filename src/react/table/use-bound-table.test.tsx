// @vitest-environment jsdom
import { act, cleanup, render, renderHook, screen } from '@testing-library/react'
import userEvent from '@testing-library/user-event'
import { StrictMode } from 'react'
import { BindingSource, bindRemote, DataSet, RestAdapter } from 'rowbind'
import { TextBox, useBoundTable } from 'rowbind/react'
import { afterEach, expect, test, vi } from 'vitest'

afterEach(cleanup)

const columnTypes = {
  ID: { type: 'int32' },
  Name: { type: 'string', allowNull: false },
  Pay: { type: 'decimal' },
}
const schema = { tables: { Staff: { columns: columnTypes, primaryKey: ['ID'] } } }
const people = (count) =>
  Array.from({ length: count }, (_, ID) => ({
    ID,
    Name: ID === 7 ? "O'Neil 50%" : `Name ${ID}`,
    Pay: ID * 10,
  }))
const columns = [
  { accessorKey: 'Name' },
  { id: 'money', accessorKey: 'Pay' },
  { id: 'twice', accessorFn: ({ Pay }) => Pay * 2 },
]

function staffOf(count, options) {
  const ds = new DataSet(schema)
  ds.tables.Staff.load(people(count))
  return new BindingSource(ds, 'Staff', options)
}

function open(source, options = {}) {
  const hook = renderHook(() => useBoundTable(source, { columns, ...options }), { wrapper: StrictMode })
  const ids = () => hook.result.current.getRowModel().rows.map(({ original }) => original.ID)
  return { ...hook, ids, on: (action) => act(() => void action(hook.result.current)) }
}

test('it builds one page of a long list, and the page follows the current row', () => {
  const staff = staffOf(50_000)
  const { result, ids, on } = open(staff, { initialState: { pagination: { pageIndex: 0, pageSize: 2 } } })
  expect([result.current.getCoreRowModel().rows.length, result.current.getPageCount()]).toEqual([2, 25_000])
  on((table) => table.nextPage())
  expect([ids(), staff.position]).toEqual([[2, 3], 0])
  on((table) => table.getRowModel().rows[1].toggleSelected())
  expect(staff.position).toBe(3)
  on(() => staff.moveLast())
  expect(result.current.getRowModel().rows.map((row) => row.getIsSelected())).toEqual([false, true])
  expect(open(staff, { range: [10, 12] }).ids()).toEqual([10, 11, 12])
})

test("its sort is the source's, both ways, and a column that the source lacks cannot sort", () => {
  const staff = staffOf(3)
  const { result, ids, on } = open(staff)
  on((table) => table.getColumn('money').toggleSorting(true))
  expect([staff.sort, ids()]).toEqual([expect.stringMatching(/Pay.? DESC/), [2, 1, 0]])
  on(() => staff.setSort('name'))
  expect(result.current.getColumn('Name').getIsSorted()).toBe('asc')
  expect(result.current.getColumn('twice').getCanSort()).toBe(false)
})

test.each([
  ['Name', "'neil 50%", [7]],
  ['Name', ['Name 2', 'Name 3', 'Name 0'], [2, 3]],
  ['money', [60, ''], [6, 7, 8]],
  ['money', '20', [2]],
  ['money', '2x', []],
  ['twice', 40, [2]],
])('a filter on %s of %j narrows the source beside its own, until the table goes', (id, value, expected) => {
  const staff = staffOf(9, { filter: 'ID > 0' })
  const { ids, on, unmount } = open(staff, {
    filterOf: (each, given) => (each === 'twice' ? `Pay * 2 = ${given}` : undefined),
  })
  on((table) => table.getColumn(id).setFilterValue(value))
  expect([ids(), staff.count]).toEqual([expected, expected.length])
  unmount()
  expect(staff.count).toBe(8)
})

test('the global filter looks in text, and a changed filter keeps the current row', () => {
  const staff = staffOf(30)
  const { ids, on } = open(staff)
  on(() => staff.moveTo(21))
  on((table) => table.setGlobalFilter('e 2'))
  on((table) => table.setGlobalFilter('e 21'))
  expect([ids(), staff.current.ID]).toEqual([[21], 21])
})

test('a cell edits the current row, and a refused edit keeps that row current', async () => {
  const staff = staffOf(3)
  function Staff() {
    const table = useBoundTable(staff, { columns })
    return table.getRowModel().rows.map((row) => (
      <div key={row.id}>
        <button onClick={() => row.toggleSelected(true)}>{row.original.Name}</button>
        {row.getIsSelected() && <TextBox source={staff} field="Name" />}
        <button onClick={() => table.rowViewOf(row).delete()}>Delete {row.original.ID}</button>
      </div>
    ))
  }
  render(<Staff />)
  await userEvent.clear(screen.getByRole('textbox'))
  await userEvent.click(screen.getByRole('button', { name: 'Name 1' }))
  expect([staff.position, screen.getByText('Name is required').tagName]).toEqual([0, 'SPAN'])
  await userEvent.type(screen.getByRole('textbox'), 'Ann')
  await userEvent.click(screen.getByRole('button', { name: 'Name 1' }))
  await userEvent.click(screen.getByRole('button', { name: 'Delete 2' }))
  expect([...staff].map(({ Name }) => Name)).toEqual(['Ann', 'Name 1'])
  expect(screen.getByRole('textbox').value).toBe('Name 1')
})

test('a page of a remote list is fetched when it is shown', async () => {
  const all = people(1000)
  const fetch = async ({ offset = 0, limit }) => ({
    rows: all.slice(offset, offset + limit),
    total: all.length,
  })
  const staff = staffOf(0)
  const stop = bindRemote(staff, new RestAdapter(staff.table.dataSet, { transport: { fetch } }), {
    pageSize: 50,
  })
  const { result, ids, on } = open(staff)
  await act(() => vi.waitFor(() => expect(staff.count).toBe(1000)))
  on((table) => table.setPageIndex(7))
  await act(() => vi.waitFor(() => expect(staff.at(799)).toBeDefined()))
  expect([ids()[0], ids().length, result.current.getRowCount()]).toEqual([700, 100, 1000])
  on(stop)
})
