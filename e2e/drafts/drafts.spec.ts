import { expect, expectNoAxeViolations, openStory, test } from '../support/test.js'
import { draftHolds } from './stored.js'

async function open(page, story = 'basic') {
  await openStory(page, `tools-draftnotice--${story}`)
  return {
    field: (name) => page.getByRole('textbox', { name }).or(page.getByRole('spinbutton', { name })),
    button: (name) => page.getByRole('button', { name, exact: true }),
  }
}

test('text typed just before a reload comes back with the caret, and a discarded draft does not', async ({
  page,
}) => {
  const { field, button } = await open(page)
  await button('Next').click()
  await field('Freight').fill('12x')
  await field('Ship name').fill('Half a na')
  await page.reload()
  await expect(page.getByRole('group', { name: /unsaved work.*1 row/ })).toBeVisible()
  await expectNoAxeViolations(page)
  await button('Restore').press('Enter')
  await expect(field('Ship name')).toBeFocused()
  await page.keyboard.type('me')
  await expect(field('Ship name')).toHaveValue('Half a name')
  await expect(field('Freight')).toHaveValue('12x')
  await expect(field('Freight')).toHaveAttribute('aria-invalid', 'true')
  await expect(button('Previous')).toBeEnabled()

  await page.reload()
  await button('Discard').click()
  await expect(button('Restore')).toBeHidden()
  expect(await draftHolds(page, 'Half a')).toBe(false)
})

test('a live draft is not offered, and an orphan goes to one tab only', async ({ page, context }) => {
  const owner = await context.newPage()
  await (await open(owner)).field('Ship name').fill('Only once')
  await expect.poll(() => draftHolds(owner, 'Only once')).toBe(true)
  const tabs = [await open(page), await open(await context.newPage())]
  for (const { button } of tabs) await expect(button('Restore')).toBeHidden()
  await owner.close()
  for (const { button } of tabs) await expect(button('Restore')).toBeVisible()
  await tabs[1]!.button('Restore').click()
  await expect(tabs[1]!.field('Ship name')).toHaveValue('Only once')
  await tabs[0]!.button('Restore').dispatchEvent('click')
  await expect(page.getByRole('alert')).toContainText('another tab')
  await expect(tabs[0]!.field('Ship name')).toHaveValue('Harbour Deli')
})

test('what an earlier schema had is shown, and kept through a reload', async ({ page }) => {
  const { field, button } = await open(page, 'earlier-schema')
  await field('Gift note').fill('<b>Happy birthday</b>')
  await field('Ship name').fill('Still fits')
  await expect.poll(() => draftHolds(page, 'Still fits')).toBe(true)
  await open(page)
  await button('Restore').click()
  await expect(field('Ship name')).toHaveValue('Still fits')
  await page.reload()
  await expect(page.getByRole('listitem')).toHaveText(/Orders 1001.*GiftNote: <b>Happy birthday<\/b>/)
  await expectNoAxeViolations(page)
})

for (const [method, name, text] of [
  ['IDBObjectStore.prototype.put', 'QuotaExceededError', 'is full'],
  ['IDBFactory.prototype.open', 'SecurityError', 'cannot be used'],
]) {
  test(`storage that ${text} is reported, and work goes on`, async ({ page }) => {
    await page.addInitScript(
      `{ const real = ${method}; ${method} = function (...given) {
        if (given[0] === 'rowbind-drafts' || this.name === 'parts') throw new DOMException('No', '${name}')
        return real.apply(this, given) } }`,
    )
    const { field, button } = await open(page)
    await field('Ship name').fill('Typed anyway')
    await expect(page.getByRole('alert')).toContainText(text!)
    await button('Save').click()
    await expect(page.getByText('Saved 1 row')).toBeVisible()
  })
}
