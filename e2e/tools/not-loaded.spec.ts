import { expect, expectNoAxeViolations, openStory, test } from '../support/test.js'

test('a total says that it is not loaded until its rows are', async ({ page }) => {
  await openStory(page, 'tools-not-loaded--basic')
  const [label, box] = [page.getByLabel('Total'), page.getByLabel('Amount due')]
  await expect(label).toHaveText('Not loaded')
  await expect(box).toHaveValue('')
  await expect(box).toHaveAccessibleDescription('Not loaded')
  await expect(page.getByRole('checkbox')).toHaveAccessibleDescription('Not loaded')
  await expect(page.getByText('Items: not loaded')).toBeVisible()
  await expectNoAxeViolations(page)
  await page.getByRole('button', { name: 'Load the lines' }).press('Enter')
  await expect(label).toHaveText('$19.00')
  await expect(box).toHaveValue('$19.00')
  await expect(page.getByText('Items: 3')).toBeVisible()
})
