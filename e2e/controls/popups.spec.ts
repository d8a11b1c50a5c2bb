import { expect, expectNoAxeViolations, openStory, test } from '../support/test.js'

const edgesOf = (locator) => locator.evaluate((element) => element.getBoundingClientRect().toJSON())
const restyle = (page, css) => page.addStyleTag({ content: `#storybook-root { ${css} }` })

/** How far one edge of the popup is from one edge of its field. */
const distance = (page, ofPopup, ofField) => async () =>
  Math.round(
    (await edgesOf(page.locator('.rb-popup')))[ofPopup] - (await edgesOf(page.locator('.rb-box')))[ofField],
  ) + 0

for (const control of ['datebox', 'combobox']) {
  test(`the popup of a ${control} follows its field, unclipped, and stays in the window`, async ({
    page,
  }) => {
    await page.setViewportSize({ width: 700, height: 600 })
    await openStory(page, `controls-${control}--basic`)
    await restyle(page, 'height: 100px; padding-top: 10px; overflow: auto; transform: scale(1)')
    await page.addStyleTag({ content: '.rb-field { margin-bottom: 200px }' })
    await page.locator('.rb-input').press('F4')
    const popup = page.locator('.rb-popup')
    await expect(popup).toBeInViewport({ ratio: 1 })
    await page.locator('#storybook-root').evaluate((root) => root.scrollBy(0, 20))
    await expect.poll(distance(page, 'top', 'bottom')).toBe(4)
    await expect.poll(distance(page, 'left', 'left')).toBe(0)

    await restyle(page, 'position: fixed; right: 0; bottom: 0; width: 160px')
    await expect.poll(distance(page, 'bottom', 'top')).toBe(-4)
    await expect(popup).toBeInViewport({ ratio: 1 })
    await page.setViewportSize({ width: 320, height: 260 })
    await expect(popup).toBeInViewport({ ratio: 1 })
  })

  test(`right to left, the popup of a ${control} lines up with the right edge`, async ({ page }) => {
    await openStory(page, `controls-${control}--basic`, { direction: 'rtl' })
    await page.locator('.rb-input').press('F4')
    await expect.poll(distance(page, 'right', 'right')).toBe(0)
  })

  test(`the popup of a ${control} works in the page's own modal dialog`, async ({ page }) => {
    await openStory(page, `controls-${control}--basic`)
    await page.locator('#storybook-root').evaluate((root) => {
      const dialog = document.body.appendChild(document.createElement('dialog'))
      dialog.append(root)
      dialog.showModal()
    })
    const input = page.locator('.rb-input')
    const before = await input.inputValue()
    await input.press('F4')
    await page.keyboard.press('Escape')
    await expect(page.locator('.rb-popup')).toBeHidden()
    await expect(input).toBeFocused()
    await input.press('F4')
    await page.locator('[role=option], [role=gridcell]').nth(5).click()
    await expect(input).not.toHaveValue(before)
  })
}

test('Tab goes through a calendar and on to the next field, also in a dialog', async ({ page }) => {
  await openStory(page, 'controls-editdialog--basic')
  await page.getByRole('button', { name: 'Edit order' }).click()
  const date = page.getByLabel('Order date')
  const calendar = page.locator('.rb-calendar')
  await date.press('F4')
  await expect(calendar.getByRole('gridcell', { selected: true })).toBeFocused()
  await expectNoAxeViolations(page, '.rb-calendar')
  for (let i = 0; i < 3; i++) await page.keyboard.press('Shift+Tab')
  await expect(date).toBeFocused()
  await expect(calendar).toBeHidden()

  await date.press('F4')
  await page.keyboard.press('Tab')
  await expect(calendar.getByRole('button', { name: 'Today' })).toBeFocused()
  await page.keyboard.press('Tab')
  await expect(page.getByLabel('Freight')).toBeFocused()
  await expect(calendar).toBeHidden()
})
