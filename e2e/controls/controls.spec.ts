import { switchTo } from '../stories/storybook.js'
import { expect, expectNoAxeViolations, openStory, test } from '../support/test.js'

test('an open edit dialog passes axe in every state', async ({ page }) => {
  await openStory(page, 'controls-label--basic')
  for (const state of ['basic', 'empty', 'with-error', 'read-only', 'live-totals']) {
    await switchTo(page, `controls-editdialog--${state}`)
    await page.getByRole('button', { name: /^Edit/ }).click()
    await expect(page.getByRole('dialog')).toBeVisible()
    await expectNoAxeViolations(page, '.rb-dialog')
    await page.getByRole('button', { name: 'Cancel' }).click()
  }
})

test('a whole form passes axe in the dark, compact and right-to-left', async ({ page }) => {
  await openStory(page, 'controls-dataform--with-error', {
    theme: 'dark',
    density: 'compact',
    direction: 'rtl',
  })
  await expect(page.getByRole('link')).toBeVisible()
  await expectNoAxeViolations(page)

  await page.getByLabel('City').press('ArrowDown')
  const popup = page.locator('.rb-popup')
  await expect(popup).toHaveCSS('background-color', 'rgb(26, 30, 38)')
  await expect(popup).toHaveCSS('direction', 'rtl')
  await expect(page.getByRole('option').first()).toHaveCSS('height', '26px')
  await expectNoAxeViolations(page, '.rb-popup')
})

test('the theme follows the system unless it is set', async ({ page }) => {
  await page.emulateMedia({ colorScheme: 'dark' })
  await openStory(page, 'controls-textbox--basic')
  await expect(page.locator('.rb-box')).toHaveCSS('background-color', 'rgb(255, 255, 255)')
  await page.locator('.rb-provider').evaluate((provider) => provider.removeAttribute('data-rb-theme'))
  await expect(page.locator('.rb-box')).toHaveCSS('background-color', 'rgb(26, 30, 38)')
})

test('Tab selects all of a number, with the digits that its format hides', async ({ page }) => {
  await openStory(page, 'controls-numberbox--basic')
  const freight = page.getByLabel('Freight', { exact: true })
  await expect(freight).toHaveValue('$32.39')
  await page.keyboard.press('Tab')
  await expect(freight).toHaveValue(/32\.385/)
  await page.keyboard.type('7\n')
  await expect(freight).toHaveValue('$7.00')
  await freight.fill('1.2345')
  await freight.blur()
  await freight.fill('8')
  await expect(freight).toHaveValue('8')
})

test('the caret stays where a character is typed, and pasted text is never cut', async ({ page }) => {
  await openStory(page, 'controls-editdialog--basic')
  await page.getByRole('button').click()
  const name = page.getByLabel('Ship name')
  await expect(name).toBeFocused()
  await name.evaluate((input) => input.setSelectionRange(2, 2))
  await page.keyboard.type('xy')
  await expect(name).toHaveValue('Haxyrbour Deli')
  await page.keyboard.insertText('z'.repeat(40))
  await expect(name).toHaveAccessibleDescription('Ship name can have at most 40 characters, and has 54')
})

test('Enter and Esc belong to an input method while it composes', async ({ page }) => {
  await openStory(page, 'controls-editdialog--basic')
  await page.getByRole('button').click()
  const name = page.getByLabel('Ship name')
  await name.fill('')
  const browser = await page.context().newCDPSession(page)
  await browser.send('Input.imeSetComposition', { text: 'とう', selectionStart: 2, selectionEnd: 2 })
  for (const key of ['Escape', 'Enter'])
    await browser.send('Input.dispatchKeyEvent', { type: 'rawKeyDown', key, windowsVirtualKeyCode: 229 })
  await browser.send('Input.insertText', { text: '東' })
  await expect(name).toHaveValue('東')
})

for (const timezoneId of ['America/Los_Angeles', 'Pacific/Auckland']) {
  test.describe(timezoneId, () => {
    test.use({ timezoneId })
    test('a date is typed and picked by keyboard, and no time zone shifts it', async ({ page }) => {
      await openStory(page, 'controls-datebox--basic')
      const date = page.getByLabel('Order date')
      await expect(date).toHaveValue('8/27/2021')
      await page.keyboard.press('Tab')
      await page.keyboard.press('Alt+ArrowDown')
      await expect(page.getByRole('gridcell', { name: 'Friday, August 27, 2021' })).toBeFocused()
      await expectNoAxeViolations(page, '.rb-popup')
      for (const key of ['ArrowRight', 'ArrowDown', 'PageDown', 'Enter']) await page.keyboard.press(key)
      await expect(date).toHaveValue('10/4/2021')
      await expect(date).toBeFocused()
      await date.fill('2021-08-27')
      await page.keyboard.press('F4')
      await expect(page.getByRole('gridcell', { selected: true })).toHaveText('27')
      await page.keyboard.press('Escape')
      await expect(date).toBeFocused()
      await expect(date).toHaveValue('8/27/2021')
    })
  })
}

test('picking a day by mouse keeps the time, and the button opens and closes', async ({ page }) => {
  await openStory(page, 'controls-datebox--with-time')
  const button = page.getByRole('button', { name: 'Open calendar' })
  await button.click()
  await button.click()
  await expect(page.getByRole('dialog')).toBeHidden()
  await button.click()
  await page.mouse.click(900, 700)
  await expect(page.getByRole('dialog')).toBeHidden()
  await button.click()
  await page.getByRole('button', { name: 'Later month' }).click()
  await page.getByRole('gridcell', { name: 'September 15' }).click()
  await expect(page.getByLabel('Pick-up')).toHaveValue(/^9\/15\/2021,? 9:30\sAM$/)
})

test('check boxes and radio buttons work by keyboard, but not when read-only', async ({ page }) => {
  await openStory(page, 'controls-checkbox--three-states')
  await page.keyboard.press('Tab')
  for (const state of [{ checked: false }, { checked: true }, { indeterminate: true }]) {
    await page.keyboard.press('Space')
    await expect(page.getByLabel('Approved')).toBeChecked(state)
  }
  for (const [story, chosen] of [
    ['basic', 'Overnight'],
    ['read-only', 'Express'],
  ]) {
    await openStory(page, `controls-radiogroup--${story}`)
    await page.keyboard.press('Tab')
    await page.keyboard.press('ArrowDown')
    await expect(page.getByRole('radio', { name: chosen })).toBeChecked()
  }
})

test('lists work by keyboard', async ({ page }) => {
  await openStory(page, 'controls-listbox--basic')
  const selected = page.getByRole('option', { selected: true })
  await expect(selected).toBeInViewport()
  await page.keyboard.press('Tab')
  await page.keyboard.press('End')
  await expect(selected).toHaveText('Zürich')
  await page.keyboard.type('lod')
  await expect(selected).toHaveText('Łódź')

  await openStory(page, 'controls-checkedlistbox--basic')
  for (const key of ['Tab', 'ArrowDown', 'Space', 'End', 'Space']) await page.keyboard.press(key)
  await expect(selected).toHaveText(['Keep dry', 'Weekend delivery'])
})

test('a combo box reaches any of 50,000 items by typing, keys and scrolling', async ({ page }) => {
  await openStory(page, 'controls-combobox--fifty-thousand-items')
  const part = page.getByLabel('Part')
  await page.keyboard.press('Tab')
  await page.keyboard.press('ArrowDown')
  await expect(page.getByRole('option', { name: 'Part 25001' })).toBeAttached()
  await expect(page.getByRole('option', { selected: true })).toBeInViewport()
  await page.keyboard.type('4999')
  await page.keyboard.press('ArrowDown')
  await page.keyboard.press('Enter')
  await expect(part).toHaveValue('Part 14999')
  await part.click()
  await page.getByRole('listbox').evaluate((list) => (list.scrollTop = list.scrollHeight))
  await page.getByRole('option', { name: 'Part 50000' }).click()
  await expect(part).toHaveValue('Part 50000')
  await expect(part).toBeFocused()
})
