import { Grid } from '../grid/grid.js'
import { expect, openStory, test } from '../support/test.js'

test('a lock holds in the form, the grid and paste until the invoice is reopened, and choices are lists', async ({
  page,
}) => {
  await openStory(page, 'recipes-rules-in-the-schema--recipe')
  const items = Grid.named(page, 'Items')
  const [number, status] = [page.getByLabel('Number'), page.getByRole('combobox', { name: 'Status' })]
  await number.press('x')
  await expect(page.getByText('This invoice is posted')).toBeVisible()
  await items.cell(2, 'Text').click()
  await items.paste('Pasted')
  await expect(items.alert).toContainText('This invoice is posted')
  await expect(items.column('Text')).toHaveText(['Survey'])

  await expect(status).toHaveValue('Posted')
  await status.fill('dra')
  await status.press('Tab')
  await expect(number).not.toBeEditable()
  await page.getByRole('button', { name: 'Save', exact: true }).click()
  await expect(number).toBeEditable()
  await items.cell(2, 'Unit').click()
  await items.paste('week')
  await expect(items.alert).toContainText('week')
  await items.keys('"pi"', 'Enter')
  await expect(items.column('Unit')).toHaveText(['piece'])
})

test("a row's history follows the current row and each save", async ({ page }) => {
  await openStory(page, 'tools-rowhistory--basic')
  const entries = page.getByRole('region', { name: 'History' }).getByRole('listitem')
  await expect(entries).toHaveText([/Dispatch.*Freight\$12\.00/, /Sales desk/])
  await page.getByLabel('Freight').fill('7')
  await page.getByRole('button', { name: 'Save', exact: true }).click()
  await expect(entries.first()).toHaveText(/You.*\$7\.00/)
  await page.getByRole('button', { name: 'Next' }).click()
  await expect(page.getByText('No changes are recorded')).toBeVisible()
})

test("a server's total follows an edit, and the grants lock cells against typing and paste", async ({
  page,
}) => {
  await openStory(page, 'recipes-totals-and-rights-from-a-server--recipe')
  const [moves, items] = [Grid.named(page, "Today's movements"), Grid.named(page, 'Items')]
  await expect(items.column('Stock')).toHaveText(['621', '340'])
  await moves.cell(2, 'Quantity').click()
  await moves.paste('7\n8')
  await expect(moves.alert).toContainText('You do not have the right')
  await expect(moves.column('Quantity')).toHaveText(['2', '-5'])
  await expect(moves.cell(2, 'Store')).toHaveAttribute('aria-readonly', 'true')
  await moves.cell(2, 'Quantity').click()
  await moves.keys('"12"', 'Enter')
  await expect(items.column('Stock')).toHaveText(['631', '340'])
  await expect(items.total('Stock')).toHaveText('971')
})
