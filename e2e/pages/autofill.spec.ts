import { findBrowser } from '../support/find-browser.js'
import { test } from '../support/screens.js'
import { expect } from '../support/test.js'

// The headless shell, which the other tests prefer, has no autofill.
test.use({ launchOptions: { executablePath: await findBrowser(), args: ['--disable-quic'] } })

test('autofill opens no list, and its values are committed', async ({ page, open }) => {
  await open('ActionForm')
  await page.evaluate('void jobs.addNew()')
  await page.getByLabel('Name').click()
  const browser = await page.context().newCDPSession(page)
  const hasAutofill = await browser.send('Autofill.enable').then(Boolean, () => false)
  test.skip(!hasAutofill, 'Only a whole Chromium has autofill, and none is installed')
  const { result } = await browser.send('Runtime.evaluate', { expression: 'document.activeElement' })
  const { node } = await browser.send('DOM.describeNode', { objectId: result.objectId })
  const address = {
    NAME_FULL: 'Test Name',
    ADDRESS_HOME_STREET_ADDRESS: '1 Quay',
    ADDRESS_HOME_CITY: 'Porto',
  }
  const fields = Object.entries(address).map(([name, value]) => ({ name, value }))
  await expect(async () => {
    await browser.send('Autofill.trigger', { fieldId: node.backendNodeId, address: { fields } })
    await expect(page.getByRole('combobox')).toHaveValue('Porto', { timeout: 1000 })
  }).toPass()
  await expect(page.getByRole('listbox')).toHaveCount(0)
  expect(await page.evaluate('jobs.endEdit(), [jobs.current.Name, jobs.current.Town]')).toEqual([
    'Test Name',
    2,
  ])
})
