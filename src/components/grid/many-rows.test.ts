import { DataTable } from 'rowbind'
import { expect, test } from 'vitest'
import { openGrid } from '../../../test/open-grid.js'

/** A grid of 1,000 rows, in which those from 100 to 699 are selected and the last of them is current. */
function openSelected() {
  const table = new DataTable('T', {
    columns: { ID: { type: 'int32' }, V: { type: 'double' }, Sum: { type: 'double', expression: 'Sum(V)' } },
  })
  table.load(Array.from({ length: 1000 }, (_, ID) => ({ ID, V: 0.5 })))
  const opened = openGrid(table, { columns: [{ mappingName: 'V', total: 'sum' }] })
  const { grid } = opened
  grid.run(() => {
    grid.active.selectRow(699, false)
    grid.active.extendTo(100, 0, true)
  })
  return { ...opened, table }
}

test('deleting many rows goes on to the row after them, spares a vetoed one, and leaves totals right', () => {
  const { source, press, state } = openSelected()
  source.on('removing', ({ item, veto }) => item.ID === 699 && veto())
  press('Delete')
  expect([source.count, source.current.ID, source.current.Sum]).toEqual([401, 699, 200.5])
  expect(state().footer.totals[0]).toBe('200.5')

  const other = openSelected()
  other.press('Delete')
  expect([other.source.count, other.source.position, other.source.current.ID]).toEqual([400, 100, 700])
})

test('many rows are deleted all or not at all', () => {
  const { table, source, press, state } = openSelected()
  table.on('rowDeleting', ({ row, veto }) => row.ID === 650 && veto('It has shipped.'))
  press('Delete')
  expect([source.count, source.current.ID, source.current.Sum]).toEqual([1000, 699, 500])
  expect(state().footer.totals[0]).toBe('500')
  expect(state().outer.messages.join()).toContain('It has shipped.')
})
