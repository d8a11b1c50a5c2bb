import { readFile } from 'node:fs/promises'
import { Grid } from '../grid/grid.js'
import { expect, expectNoAxeViolations, openStory, test } from '../support/test.js'

test('a lookup takes scans and adds items, in a form and in a grid', async ({ page }) => {
  await openStory(page, 'entry-codes-and-copies--lookups')
  const box = page.getByRole('combobox', { name: 'Item' }).first()
  await box.click()
  await expect(page.getByRole('option').first()).toHaveText(/^BLT-0008 Hex bolt M8 \d+$/)
  await expectNoAxeViolations(page, '.rb-combo-popup')
  await page.keyboard.type('400123450004\n400123450005\n')
  await expect(box).toHaveValue('Pull handle')

  const grid = Grid.named(page, 'Lines')
  await grid.cell(4, 'ItemID').click()
  await page.keyboard.type('400123450006\nWasher\n')
  await expect(grid.editor).not.toHaveAttribute('aria-busy')
  await grid.keys('Enter')
  await grid.paste('nut-0008')
  await expect(grid.column('ItemID')).toHaveText([
    'Pull handle',
    /./,
    'Wood glue 500 ml',
    'Washer',
    'Lock nut M8',
  ])
})

test('a mask holds through an edit in the middle and an input method', async ({ page }) => {
  await openStory(page, 'entry-codes-and-copies--mask')
  const box = page.getByRole('textbox', { name: 'Code' })
  await box.focus()
  for (const key of ['Home', 'ArrowRight', 'Delete', '7', 'x', 'End', 'Backspace', 'Backspace'])
    await page.keyboard.press(key)
  await expect(box).toHaveValue('BXT-00')
  const session = await page.context().newCDPSession(page)
  await session.send('Input.imeSetComposition', { text: '４２', selectionStart: 2, selectionEnd: 2 })
  await expect(box).toHaveValue('BXT-00４２')
  await session.send('Input.insertText', { text: '４２' })
  await page.keyboard.press('Enter')
  await expect(page.getByRole('group', { name: 'Stored' })).toHaveText('BXT-0042')
})

test('a picture is chosen, removed and pasted, and its script never runs', async ({ page }) => {
  await openStory(page, 'entry-picturebox--empty')
  const box = page.getByRole('group', { name: 'Photo' })
  const svg =
    '<svg xmlns="http://www.w3.org/2000/svg" width="40" height="30"><script>console.error("ran")</script></svg>'
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), box.press('Enter')])
  await chooser.setFiles({ name: 'a.svg', mimeType: 'image/svg+xml', buffer: Buffer.from(svg) })
  await expect(box.getByRole('img')).toHaveJSProperty('naturalWidth', 40)
  await expect(box.getByRole('img')).toHaveAttribute('src', /^data:/)
  await box.press('Delete')
  await expect(box).toContainText('No picture')
  await page.context().grantPermissions(['clipboard-write'])
  await page.evaluate(async () => {
    const canvas = new OffscreenCanvas(12, 8)
    canvas.getContext('2d')
    await navigator.clipboard.write([new ClipboardItem({ 'image/png': await canvas.convertToBlob() })])
  })
  await box.press('ControlOrMeta+v')
  await expect(box.getByRole('img')).toHaveJSProperty('naturalWidth', 12)
})

test('a cross-tab drills down by keyboard, and exports', async ({ page }) => {
  await openStory(page, 'entry-pivotgrid--basic')
  const pivot = page.getByRole('grid', { name: 'Purchases' })
  await pivot.getByRole('gridcell').first().click()
  for (const key of ['ArrowDown', 'ArrowRight', 'Enter']) await page.keyboard.press(key)
  const title = 'Group: Fasteners, Item: Hex bolt M10, Year: 2025, Quarter: 2025 Q2'
  await expect(Grid.named(page, title).column('ItemID')).toHaveText(['Hex bolt M10', 'Hex bolt M10'])
  await page.keyboard.press('Escape')
  await expect(pivot.locator('td:focus')).toHaveCount(1)
  const total = await pivot.getByRole('gridcell').last().innerText()
  await page.getByRole('button', { name: 'Export' }).click()
  const [file] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('menuitem', { name: /csv/ }).click(),
  ])
  const lines = (await readFile(await file.path(), 'utf8')).trim().split('\r\n')
  expect(lines[0]).toMatch(/^Group,Item,2025 \/ 2025 Q1,.*,2026 total,Total$/)
  expect(`$${Math.round(Number(lines.at(-1)!.split(',').at(-1))).toLocaleString('en-US')}`).toBe(total)
})
