import { expect, expectNoAxeViolations, openStory, test } from '../support/test.js'

test('a row that is edited at both desks is marked, and follows once the edit is given up', async ({
  page,
}) => {
  await openStory(page, 'tools-live-updates--two-desks')
  const [front, back] = ['Front desk', 'Back office'].map((name) => page.getByRole('region', { name }))
  const [mine, theirs] = [front, back].map((desk) => desk.getByRole('textbox', { name: 'City', exact: true }))
  await mine.fill('Bern')
  await theirs.fill('Pisa')
  await back.getByRole('button', { name: 'Save', exact: true }).click()
  await expect(front.getByText('Someone else has changed this row')).toBeVisible()
  await expect(mine).toHaveValue('Bern')
  await expectNoAxeViolations(page)
  await front.getByRole('button', { name: 'Cancel' }).click()
  await expect(mine).toHaveValue('Pisa')
})

test('a grid stays where it is scrolled to when its current row and one in sight are updated', async ({
  page,
}) => {
  await openStory(page, 'tools-live-updates--two-desks')
  const [front, back] = ['Front desk', 'Back office'].map((name) => page.getByRole('region', { name }))
  const city = (desk) => desk.getByRole('textbox', { name: 'City', exact: true })
  const grid = front.getByRole('grid')
  await expect(city(front)).toHaveValue('Oslo')
  await grid.evaluate((element) => element.scrollTo(0, element.scrollHeight))
  await expect(grid.getByText('Fjord Pantry')).toBeInViewport()
  const scrollTop = () => grid.evaluate((element) => element.scrollTop)
  const before = await scrollTop()
  await city(back).fill('Pisa')
  await back.getByRole('button', { name: 'Last' }).click()
  await city(back).fill('Graz')
  await back.getByRole('button', { name: 'Save', exact: true }).click()
  await expect(city(front)).toHaveValue('Pisa')
  await expect(grid.getByText('Graz')).toBeInViewport()
  expect([before > 0, await scrollTop()]).toEqual([true, before])
})
