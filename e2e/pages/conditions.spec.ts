import { test } from '../support/screens.js'
import { expect } from '../support/test.js'

test('a grid that was hidden shows the row that has become current', async ({ page, open }) => {
  const grid = await open('InHiddenTab')
  for (const position of [40, 20]) {
    await page.evaluate(`jobs.moveTo(${position})`)
    await page.getByRole('button').click()
    await expect(grid.cell(position + 2, 'Name')).toBeInViewport({ ratio: 0.9 })
    await page.getByRole('button').click()
  }
})

test('a disabled fieldset locks a grid and a list, for as long as it is disabled', async ({ page, open }) => {
  const grid = await open('InFieldset')
  const change = async () => {
    await page.getByRole('option', { name: 'Porto' }).click({ force: true })
    await grid.cell(3, 'Note').click({ force: true })
    await grid.keys('"a"', 'Enter', 'Delete')
    return page.evaluate('[Jobs.find(1).Town, Jobs.find(2).Note, Jobs.find(3).Note]')
  }
  expect(await change()).toEqual([1, 'note2', 'note3'])
  await page.evaluate('setDisabled(false), jobs.moveTo(0)')
  await expect(grid.element).not.toHaveAttribute('aria-readonly')
  expect(await change()).toEqual([2, 'a', null])
})

test('a page that is being translated goes on working, and its data is left as it is', async ({
  page,
  open,
}) => {
  const grid = await open('Workplace')
  await page.evaluate(() => {
    // As a browser's translator does, this puts an element in the place of each text.
    const translate = () => {
      const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT)
      const texts = []
      while (walker.nextNode()) texts.push(walker.currentNode)
      for (const text of texts.filter(
        ({ parentElement: { translate, tagName } }) => translate && tagName !== 'FONT',
      ))
        text.replaceWith(Object.assign(document.createElement('font'), { textContent: text.data }))
    }
    new MutationObserver(translate).observe(document.body, { subtree: true, childList: true })
    translate()
  })
  await grid.cell(2, 'Name').click()
  await grid.keys('Backspace', 'Enter')
  await expect(grid.alert).toHaveText('Name is required')
  await grid.keys('"mow"', 'Enter', 'Control+s')
  await expect(page.getByText('Saved 1 row')).toBeVisible()
  await page.getByRole('button', { name: 'Details' }).click()
  await page.getByRole('combobox').fill('nowhere')
  await grid.keys('Enter', 'Escape', 'Escape')
  await page.evaluate('jobs.filter = "ID < 0"')
  await expect(page.getByText('of 0')).toBeVisible()
  await page.evaluate('jobs.filter = ""')
  await expect(grid.cell(2, 'Name')).toHaveJSProperty('translate', false)
})

test('printing draws every row up to the limit, says if it is past that, and leaves the grid as it was', async ({
  page,
  open,
}) => {
  const grid = await open('Plain')
  await grid.scrollTo(720)
  await expect(grid.cell(25, 'Name')).toBeInViewport()
  await page.evaluate(() =>
    addEventListener('beforeprint', () => (window.printed = document.body.textContent)),
  )
  const pages = (await page.pdf()).toString('latin1').match(/\/Type \/Page\b/g)
  expect([pages.length > 1, (await page.evaluate('printed')).match(/job\d+/g).length]).toEqual([true, 60])
  await expect(grid.cell(25, 'Name')).toBeInViewport()
  await expect(grid.row(60)).toHaveCount(0)

  await open('Remote')
  await expect(grid.cell(2, 'Name')).toHaveText('job1')
  await page.evaluate(() => dispatchEvent(new Event('beforeprint')))
  await expect(page.getByText('Only 200 of 1,000 rows are printed')).toBeVisible()
})

test("a cell's list leaves and comes back with the cell", async ({ page, open }) => {
  const grid = await open('Workplace')
  await grid.cell(2, 'Town').click()
  await grid.keys('"r"')
  await grid.scrollTo(45)
  await expect(page.getByRole('listbox')).not.toBeInViewport()
  await grid.scrollTo(0)
  await expect(page.getByRole('listbox')).toBeInViewport()
})

test('the mark of a required field shows in forced colours', async ({ page, open }) => {
  await page.emulateMedia({ forcedColors: 'active' })
  await open('Form')
  const [mark, text] = await page
    .getByText('Name')
    .evaluate((label) => [getComputedStyle(label, '::after').backgroundColor, getComputedStyle(label).color])
  expect(mark).toBe(text)
})

test('controls keep their values through a form action', async ({ page, open }) => {
  await open('ActionForm')
  await page.getByLabel('Name').fill('mow')
  await page.getByLabel('Note').fill('lawn')
  await page.getByRole('checkbox').check()
  await page.getByRole('radio', { name: 'Porto' }).check()
  await page.getByRole('button', { name: 'Send 0' }).click()
  await expect(page.getByRole('button', { name: 'Send 1' })).toBeVisible()
  const shown = await page
    .locator('form')
    .evaluate((form) =>
      [...form.querySelectorAll('input, textarea')].map((input) =>
        /checkbox|radio/.test(input.type) ? input.checked : input.value,
      ),
    )
  expect(shown).toEqual(['mow', 'lawn', 'Porto', true, false, true, false, false])
})

test("the number pad's decimal key types the locale's mark", async ({ page, open }) => {
  const grid = await open('Dutch')
  const browser = await page.context().newCDPSession(page)
  const pressDecimal = async () => {
    const key = { key: '.', code: 'NumpadDecimal', windowsVirtualKeyCode: 110, location: 3, isKeypad: true }
    await browser.send('Input.dispatchKeyEvent', { type: 'keyDown', text: '.', ...key })
    await browser.send('Input.dispatchKeyEvent', { type: 'keyUp', ...key })
  }
  await grid.cell(3, 'Fee').click()
  for (const [before, after] of [
    ['"2"', '"25"'],
    ['""', '"5"'],
  ]) {
    await grid.keys(before)
    await pressDecimal()
    await grid.keys(after, 'Enter')
  }
  expect(await page.evaluate('[Jobs.find(1).Fee, Jobs.find(2).Fee]')).toEqual(['2.25', '0.5'])
  await page.getByLabel('Filter Fee').fill('2')
  await pressDecimal()
  await expect(page.getByLabel('Filter Fee')).toHaveValue('2,')
})

test('a copied cell reaches an editor as it was, and a lookup keeps its item', async ({ page, open }) => {
  const grid = await open('Plain')
  await page.evaluate(
    `Object.assign(Jobs.find(1), { Name: '=1 "x"', Note: null, Town: 3 }), Jobs.find(2).Town = 4`,
  )
  for (const column of ['Name', 'Note', 'Town']) {
    await grid.cell(2, column).click()
    await grid.keys('Control+c', 'ArrowDown', 'F2', 'Control+v', 'F2')
  }
  await grid.cell(6, 'Town').click()
  expect(await page.evaluate('Jobs.find(2).itemArray')).toEqual([2, '=1 "x"', null, '1', 3, false])
  await grid.keys('"Turku"', 'Enter')
  await expect(grid.alert).toContainText('Several items match')
})
