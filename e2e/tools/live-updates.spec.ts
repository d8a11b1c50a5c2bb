import { expect, expectNoAxeViolations, openStory, test } from '../support/test.js'

test('a row that is edited at both desks is marked, and follows once the edit is given up', async ({
  page,
}) => {
  await openStory(page, 'tools-liveupdates--two-desks')
  const [front, back] = ['Front desk', 'Back office'].map((name) => page.getByRole('region', { name }))
  const [mine, theirs] = [front, back].map((desk) => desk.getByRole('textbox', { name: 'City', exact: true }))
  await mine.fill('Bern')
  await theirs.fill('Pisa')
  await back.getByRole('button', { name: 'Save' }).click()
  await expect(front.getByText('Someone else has changed this row')).toBeVisible()
  await expect(mine).toHaveValue('Bern')
  await expectNoAxeViolations(page)
  await front.getByRole('button', { name: 'Cancel' }).click()
  await expect(mine).toHaveValue('Pisa')
})
