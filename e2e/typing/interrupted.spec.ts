import { test } from '../support/screens.js'
import { expect } from '../support/test.js'

const changes = (page) =>
  page.evaluate('[...Jobs.rows].filter((job) => job.rowState !== "unchanged").map((job) => job.itemArray)')

test('typing whose row is removed is shown, and reaches no other cell until Esc', async ({ page, open }) => {
  const grid = await open('Plain')
  await grid.cell(3, 'Name').click()
  await grid.keys('"mow"', 'Tab', '"he"')
  await page.evaluate('Jobs.remove(Jobs.find(2))')
  await grid.keys('"llx"', 'Backspace', '"o"', 'Tab', '"12"', 'Enter', 'Delete')
  await expect(grid.alert).toContainText(
    'The row has been removed. You typed “mow”, “hello”, “12”. Press Esc to go on.',
  )
  expect(await changes(page)).toEqual([])
  await grid.keys('Escape', '"on"', 'Enter')
  await expect(grid.cell(3, 'Note')).toHaveText('on')
  await expect(grid.alert).toContainText('“hello”')
  await grid.keys('Escape')
  await expect(grid.alert).toHaveCount(0)
})

test('a row that goes before the first key takes the word with it, but not an arrow key', async ({
  page,
  open,
}) => {
  const grid = await open('Plain')
  await grid.cell(3, 'Name').click()
  await page.evaluate('Jobs.remove(Jobs.find(2))')
  await grid.keys('"mow"', 'Escape')
  await page.evaluate('Jobs.remove(Jobs.find(3))')
  await grid.keys('ArrowDown', '"on"', 'Enter')
  await expect(grid.alert).toContainText('You typed “mow”')
  expect(await changes(page)).toEqual([[5, 'on', 'note5', '1', 1, false]])
})

test('typing is shown whose column, list, master or current row is taken away', async ({ page, open }) => {
  const cases = [
    ['ChangingColumns', 'Note', 'showColumns(["Name", "Fee"])', 'The column is no longer on show'],
    ['Plain', 'Note', 'jobs.allowEdit = false', 'The cell can no longer be changed'],
    ['Plain', 'Note', 'jobs.moveLast()', 'Another row has become the current one'],
    ['Plain', 'Note', 'jobs.filter = "ID > 9"', 'The row is no longer in this list'],
    ['Fetched', 'Note', 'setItems([{ Name: "other", Note: "" }])', 'The list has been replaced'],
    ['FormOverSteps', 'Task', 'Jobs.find(1).delete()', 'The row has been removed'],
  ]
  for (const [screen, column, change, reason] of cases) {
    const grid = await open(screen)
    await grid.cell(2, column).click()
    await grid.keys('"he"')
    await page.evaluate(change)
    await expect(grid.alert).toContainText(reason)
    await grid.keys('"llo"', 'Enter')
    await expect(grid.alert).toContainText('You typed “hello”')
    await expect(grid.element).not.toContainText('llo')
  }
})

test("a nested grid's keys do not fall to its parent's neighbour", async ({ page, open }) => {
  const grid = await open('Nested')
  await grid.row(3).locator('.rb-grid-expander').click()
  await page.getByText('sweep').click()
  await grid.keys('"he"')
  await page.evaluate('Jobs.find(2).delete(), ds.acceptChanges()')
  await grid.keys('"llo"', 'Enter')
  await expect(grid.alert).toContainText('You typed “hello”')
  expect(await changes(page)).toEqual([])
})

test('a line that its master refuses keeps the whole word', async ({ page, open }) => {
  const grid = await open('FormOverSteps')
  await page.evaluate('void jobs.addNew()')
  await grid.cell(2, 'Task').click()
  await grid.keys('"paint"')
  await expect(grid.alert).toContainText('Name is required. You typed “paint”')
  await expect(page.getByLabel('Name')).toHaveValue('')
})

test('an entry goes on in an array that is fetched again', async ({ page, open }) => {
  const grid = await open('Fetched')
  await grid.cell(3, 'Name').click()
  await grid.keys('"mow"', 'Tab', '"he"')
  await page.evaluate('setItems([3, 1, 2].map((id) => ({ ...items[id - 1], Name: "job" + id })))')
  await expect(grid.cell(2, 'Name')).toHaveText('job3')
  await grid.keys('"l"')
  await page.evaluate('setItems(items.toReversed())')
  await expect(grid.cell(4, 'Name')).toHaveText('job3')
  await grid.keys('"lo"', 'Enter')
  expect(await page.evaluate('items.map(({ Name, Note }) => Name + " " + Note)')).toEqual([
    'mow hello',
    'job1 note1',
    'job3 note3',
  ])
})

test('a refused save leaves the focus in the field that is being typed into', async ({ page, open }) => {
  await open('Form')
  await page.getByLabel('Name').clear()
  await page.getByLabel('Note').fill('he')
  await page.evaluate('adapter.save().catch(() => {})')
  await page.keyboard.type('llo')
  await expect(page.getByLabel('Note')).toHaveValue('hello')
})

test('Ctrl+S shows the number formatted, and a digit after it still joins the typed ones', async ({
  page,
  open,
}) => {
  const grid = await open('Workplace')
  await grid.cell(2, 'Fee').click()
  await grid.keys('"12"', 'Control+s')
  await expect(grid.editor).toHaveValue('12.00')
  await grid.keys('"3"', 'Enter')
  expect(await page.evaluate('Jobs.find(1).Fee')).toBe('123')
})

test('an arrow key ends an entry at its edge, and moves within it elsewhere', async ({ open }) => {
  const grid = await open('Plain')
  await grid.cell(2, 'Note').click()
  await grid.keys('"ac"', 'ArrowLeft', '"b"', 'ArrowRight', 'ArrowRight', '"44"', 'Enter')
  await expect(grid.row(2)).toHaveText('job1abc44.00Bergen')
})

test('a custom editor gets the first key, unless it is read-only', async ({ page, open }) => {
  const grid = await open('OwnEditors')
  await grid.cell(2, 'Name').click()
  await grid.keys('"mow"', 'Tab', '"lawn"', 'Tab', '"9"', 'Enter')
  expect(await changes(page)).toEqual([[1, 'mow', 'lawn', '1', 1, false]])
})

test('keys wait for a lookup, and are shown if it finds nothing', async ({ page, open }) => {
  const grid = await open('SlowLookup')
  await grid.cell(2, 'Town').click()
  await grid.keys('"Graz"', 'Tab', '"onx"', 'Backspace', '"e"', 'Tab', '"Split"', 'Tab')
  await grid.paste('two')
  await grid.keys('Tab', '"Oz"', 'Tab', '"three"')
  await expect(grid.editor).toHaveValue('Graz')
  await page.evaluate('answer()')
  await expect(grid.alert).toContainText('You typed “three”')
  await expect(grid.editor).toHaveValue('Oz')
  expect(await changes(page)).toEqual([
    [1, 'job1', 'one', '1', 8, false],
    [2, 'job2', 'two', '1', 9, false],
  ])
})

test('keys wait for a remote row, and are shown if another comes in its place', async ({ page, open }) => {
  const grid = await open('Remote')
  await grid.cell(2, 'Name').click()
  await grid.keys('Control+ArrowDown', '"last"', 'Tab', '"one"', 'Shift+Enter', '"before"', 'Enter')
  await page.evaluate('answer()')
  await expect(grid.row(1001)).toHaveText('lastone')
  await expect(grid.row(1000)).toHaveText('job999before')

  await page.evaluate('stall()')
  await grid.scrollTo(36 * 500)
  await grid.cell(503, 'Name').click()
  await grid.keys('"stray"')
  await page.evaluate('jobs.sort = "Note"')
  await expect(grid.alert).toContainText('The row had not arrived from the server. You typed “stray”')
  expect(await page.evaluate('[...far.tables.Jobs.rows].filter((job) => job.Name === "stray").length')).toBe(
    0,
  )
})
