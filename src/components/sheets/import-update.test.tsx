// @vitest-environment jsdom
import { act, screen, waitFor } from '@testing-library/react'
import { BindingSource, DataSet, RestAdapter, UndoHistory } from 'rowbind'
import { ImportDialog } from 'rowbind/react/sheets'
import { expect, test, vi } from 'vitest'
import { button, show } from '../../../test/render.js'

const schema = {
  tables: {
    Makers: { columns: { ID: { type: 'int32' }, Name: { type: 'string' } }, primaryKey: ['ID'] },
    Items: {
      columns: {
        ID: { type: 'int32', autoIncrement: { seed: -1, step: -1 } },
        Code: { type: 'string', unique: true, allowNull: false },
        Maker: { type: 'int32' },
        Price: { type: 'decimal', validate: (price) => (price < 0 ? 'Not below zero.' : undefined) },
      },
      primaryKey: ['ID'],
    },
  },
  relations: {
    Makes: { parent: { table: 'Makers', columns: ['ID'] }, child: { table: 'Items', columns: ['Maker'] } },
  },
}
const items = [
  { ID: 1, Code: 'A', Maker: 1, Price: 1 },
  { ID: 2, Code: 'B', Maker: 2, Price: 2 },
  { ID: 3, Code: 'C', Maker: 2, Price: 3 },
]

function shop() {
  const ds = new DataSet(schema)
  ds.tables.Makers.load([
    { ID: 1, Name: 'Twin' },
    { ID: 2, Name: 'Twin' },
  ])
  ds.tables.Items.load(items)
  return ds
}

const listed = (ds) =>
  ds.tables.Items.select()
    .map(({ Code, Price }) => Code + Price)
    .sort()
    .join()
const lines = (name) =>
  [...screen.getByRole('table', { name }).tBodies[0].rows].map(({ cells }) =>
    [...cells].map((cell) => cell.textContent).join('|'),
  )
const counts = () =>
  waitFor(
    () =>
      [...screen.getByRole('radiogroup', { name: 'What the import will do' }).querySelectorAll('label')]
        .map((label) => label.textContent)
        .join(),
    { timeout: 20_000 },
  )

async function open(dataSource, text, props = {}) {
  const onClose = vi.fn()
  const { user } = show(<ImportDialog open defaultMode="update" {...{ dataSource, onClose }} {...props} />)
  await user.upload(document.querySelector('[type=file]'), new File([text], 'rows.csv'))
  await counts()
  return { onClose, click: (name) => user.click(screen.queryByLabelText(name) ?? button(name)) }
}

test('changes are shown first, made in one undo step, and refused rows are left out only when asked', async () => {
  const ds = shop()
  const history = new UndoHistory(ds)
  const file = 'Code,Maker,Price\na,Twin,1.50\nB,Twin,2\nC,2,-1\nD,1,4\nE,,x\nD,,5\n'
  const { click, onClose } = await open(new BindingSource(ds, 'Items'), file)
  expect(await counts()).toBe('1 new,1 changed,1 unchanged,3 refused')
  expect(lines('Problems')).toEqual([
    '4|Price|Not below zero.',
    expect.stringMatching(/^6\|Price\|'x'/),
    expect.stringMatching(/^7\|Code\|Another row/),
  ])
  const createObjectURL = vi.spyOn(URL, 'createObjectURL').mockReturnValue('#file')
  await click('Download refused rows')
  await waitFor(() => expect(createObjectURL).toHaveBeenCalled())
  expect(await createObjectURL.mock.calls[0][0].text()).toMatch(
    /^Code,Maker,Price,Row,Problem\r\nC,2,'-1,4,Price: Not below zero.\r\nE,,x,6,/,
  )
  await click('1 changed')
  expect(lines('Changes')).toEqual(['2|A|Price|1|1.5'])
  await click('Import')
  expect(ds.hasChanges()).toBe(false)
  await click(/Import the rest/)
  await click('Import')
  expect(onClose.mock.calls[0][0]).toMatchObject({ added: 1, updated: 1, unchanged: 1 })
  expect(listed(ds)).toBe('A1.5,B2,C3,D4')
  act(() => void history.undo())
  expect([ds.hasChanges(), history.canUndo]).toEqual([false, false])
})

test('rows match by a generated key or by chosen columns, in the mode that is chosen', async () => {
  const ds = shop()
  const { click } = await open(new BindingSource(ds, 'Items'), 'ID,Code,Price\n1,B,1\n2,A,2\n9,Z,9\n')
  expect(await counts()).toBe('1 new,2 changed,0 unchanged,0 refused')
  await click('Only update rows')
  expect(await counts()).toBe('0 new,2 changed,0 unchanged,1 refused')
  await click('Add rows')
  expect(await counts()).toBe('1 new,0 changed,0 unchanged,2 refused')
  await click('Update rows and add new ones')
  await click('Price')
  await click('ID')
  expect(await counts()).toBe('1 new,2 changed,0 unchanged,0 refused')
  await click('Import')
  expect([listed(ds), ds.tables.Items.find(9)]).toEqual(['A2,B1,C3,Z9', undefined])
})

test('a row that changes after the preview is shown again, and a veto becomes a refusal', async () => {
  const ds = shop()
  const { Items } = ds.tables
  const { click, onClose } = await open(new BindingSource(ds, 'Items'), 'Code,Price\nA,5\nB,6\nC,3\n')
  act(() => Items.load([{ ID: 1, Price: 4 }]))
  await click('Import')
  await counts()
  expect(screen.getByRole('alert').textContent).toMatch(/the list has changed/)
  expect(lines('Changes')[0]).toMatch(/\|4\|5$/)
  Items.on('rowChanging', ({ row, veto }) => row.Code === 'B' && veto('Frozen.'))
  await click('Import')
  expect(await counts()).toBe('0 new,1 changed,1 unchanged,1 refused')
  expect([lines('Problems'), onClose.mock.calls, ds.hasChanges()]).toEqual([['3||Frozen.'], [], false])
})

test("a detail matches only its master's rows", async () => {
  const ds = shop()
  await open(new BindingSource(new BindingSource(ds, 'Makers'), 'Makes'), 'Code,Price\nA,5\nB,6\n')
  expect(await counts()).toBe('0 new,1 changed,0 unchanged,1 refused')
})

test('a row that is not loaded is not added a second time', async () => {
  const ds = new DataSet(schema)
  const transport = { fetch: async () => ({ rows: [items[0]] }), save: async () => [] }
  await new RestAdapter(ds, { transport }).fill('Items', { filter: 'ID = 1' })
  await open(new BindingSource(ds, 'Items'), 'ID,Code,Price\n1,A,5\n2,B,6\n,N,7\n')
  expect(await counts()).toBe('1 new,1 changed,0 unchanged,1 refused')
  expect(lines('Problems')).toEqual(['3||No row that is loaded has this ID.'])
})

test("an array's items are updated", async () => {
  const people = [{ name: 'Ada', age: 36 }]
  const { click } = await open(new BindingSource(people), 'name,age\nAda,37\nBo,7\n', {
    defaultMatchBy: ['name'],
  })
  await click('Import')
  expect(people).toEqual([
    { name: 'Ada', age: 37 },
    { name: 'Bo', age: 7 },
  ])
})

test('a row of totals and a shortened code are put to the person', async () => {
  const ds = shop()
  const { click } = await open(new BindingSource(ds, 'Items'), 'Code,Price\n4.00638E+12,1\nY,2\nTotal,3\n')
  expect(await counts()).toBe('1 new,0 changed,0 unchanged,1 refused')
  await click('Yes, keep it as it is')
  await click('Row 4: Total, 3')
  expect(await counts()).toBe('3 new,0 changed,0 unchanged,0 refused')
})

test('a detail takes codes, blames its own column for a duplicate, and is not offered what the database supplies', async () => {
  const int = { type: 'int32' }
  const text = { type: 'string' }
  const link = (table, column) => ({
    parent: { table, columns: ['ID'] },
    child: { table: 'Items', columns: [column] },
  })
  const ds = new DataSet({
    tables: {
      Visits: {
        columns: { ID: int, Status: { ...text, choices: ['open'] }, Reason: text },
        primaryKey: ['ID'],
      },
      Tests: { columns: { ID: int, Name: text, Code: text }, primaryKey: ['ID'] },
      Items: {
        columns: { Visit: int, Test: int, Cost: { ...int, readOnly: true, generated: true } },
        unique: [['Visit', 'Test']],
      },
    },
    relations: { VisitItems: link('Visits', 'Visit'), TestItems: link('Tests', 'Test') },
  })
  ds.tables.Visits.load([{ ID: 1, Status: 'open', Reason: 'Limping' }])
  ds.tables.Tests.load([
    { ID: 1, Name: 'X-ray', Code: 'XRY' },
    { ID: 2, Name: 'Blood', Code: '1' },
  ])
  const source = new BindingSource(new BindingSource(ds, 'Visits'), 'VisitItems')
  const columns = [{ mappingName: 'Test', lookup: { dataSource: ds.tables.Tests, searchMembers: ['Code'] } }]
  const { click } = await open(source, 'Test\nxry\n1\nX-ray\nNone\n', { columns, defaultMode: 'add' })
  expect(lines('Problems')[0]).toBe('4|Test|Another row already has this Test (Row 2)')
  expect(screen.getByText('and 1 row more')).toBeTruthy()
  expect(screen.queryByRole('option', { name: 'Cost' })).toBeNull()
  await click('2 new')
  expect(lines('New rows')).toEqual(['2|X-ray', '3|Blood'])
  expect(screen.getByText(/belong to/).textContent).toContain('Limping')
})

test("a locked row is refused in its lock's own words", async () => {
  const ds = shop()
  ds.tables.Items.lockedWhen = { when: "Code = 'A'", message: 'This price is agreed.' }
  await open(new BindingSource(ds, 'Items'), 'Code,Price\nA,9\nB,9\n')
  expect(lines('Problems')).toEqual([expect.stringMatching(/^2\|.*\|This price is agreed\.$/)])
})
