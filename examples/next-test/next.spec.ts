import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { cpSync, rmSync } from 'node:fs'
import { basename } from 'node:path'
import { createInterface } from 'node:readline'
import { expect, type Page, test } from '@playwright/test'
import { Grid } from '../../e2e/grid/grid.js'
import { Application } from '../../package-test/support/application.js'
import { outputOf } from '../../package-test/support/run.js'

const QUIET = { NEXT_TELEMETRY_DISABLED: '1', NO_COLOR: '1' }
const LOCAL = ['node_modules', '.next', '.data', 'package-lock.json']

let app: Application
let stop: (() => Promise<unknown>) | undefined

test.describe.configure({ mode: 'serial' })

test.beforeAll(() => {
  app = new Application()
  cpSync(new URL('../next', import.meta.url), app.folder, {
    recursive: true,
    filter: (path) => !LOCAL.includes(basename(path)),
  })
  app.install(process.env.PACKAGE_SOURCE!)
})

test.afterEach(async ({ page }) => {
  // Next waits for open requests before it stops, and live updates are one.
  await page.close()
  await stop?.()
})

/** Starts Next on a new database, and gives its address and what it has complained of. */
async function serve(command: 'dev' | 'start') {
  rmSync(app.path('.data'), { recursive: true, force: true })
  const args = ['node_modules/next/dist/bin/next', command, '--hostname', '127.0.0.1', '--port', '0']
  const server = spawn(process.execPath, args, {
    cwd: app.folder,
    env: { ...process.env, FORCE_COLOR: undefined, ...QUIET },
  })
  stop = async () => server.kill() && once(server, 'exit')
  const errors: string[] = []
  server.stderr.on('data', (text) => /error|can't resolve/i.test(text) && errors.push(String(text)))
  const lines = createInterface(server.stdout)
  const origin = await new Promise<string>((found) =>
    lines.on('line', (line) => /Local:/.test(line) && found(/http\S+/.exec(line)![0])),
  )
  return { origin, errors }
}

/** Signs in, and gives the page's complaints and its calls to the API. */
async function enter(page: Page, origin: string, shift = 'Day shift') {
  const [complaints, calls]: string[][] = [[], []]
  page.on('pageerror', (error) => complaints!.push(String(error)))
  page.on(
    'console',
    (message) => ['error', 'warning'].includes(message.type()) && complaints!.push(message.text()),
  )
  page.on('request', (request) => calls!.push(...(request.url().match(/(?<=\/api\/)\w+/) ?? [])))
  await page.goto(origin)
  await page.getByRole('button', { name: shift }).click()
  await expect(page.getByRole('heading', { name: 'Orders' })).toBeVisible()
  await reload(page)
  return { complaints, calls }
}

/** Live updates start once the page is hydrated. */
async function reload(page: Page) {
  const live = page.waitForResponse(/\/api\/live/, { timeout: 120_000 })
  await page.reload()
  await live
}

async function saveOrder(page: Page, customer: string) {
  const lines = Grid.named(page, 'Lines')
  await page.getByRole('button', { name: 'Add', exact: true }).click()
  await page.getByRole('textbox', { name: 'Customer' }).fill(customer)
  await lines.cell(2, 'ProductID').click()
  await lines.keys('"Tea"', 'Tab', '"3"', 'Enter', 'Control+s')
  await expect(page.getByText('Saved 2 rows')).toBeVisible()
}

test('after a build it hands over, saves an order, keeps to the grants and asks before leaving', async ({
  page,
  browser,
}) => {
  expect(app.installed('pg')).toEqual([])
  const built = app.exec(['next', 'build'], QUIET)
  expect(outputOf(built) + built.stderr).not.toMatch(/warning/i)
  const { origin, errors } = await serve('start')
  const { complaints, calls } = await enter(page, origin)
  const html = await (await page.request.get(origin)).text()
  expect([html.includes('>Harbour Café<'), html.includes('$74.00'), html.includes('Station Kiosk')]).toEqual([
    true,
    true,
    false,
  ])
  expect(new Set(calls)).toEqual(new Set(['live']))
  const orders = Grid.named(page, 'Orders')
  await expect(orders.header('Customer')).toHaveCSS('text-transform', 'uppercase')
  await expect(page.locator('.text-lg'), 'a utility wins').toHaveCSS('font-size', '18px')

  const other = await browser.newPage()
  await enter(other, origin)
  await saveOrder(page, 'Park Hotel')
  await expect(Grid.named(other, 'Orders').column('Total')).toContainText(['$13.50'])
  await other.close()

  await page.getByRole('textbox', { name: 'Customer' }).fill('Unsaved')
  page.once('dialog', (dialog) => void dialog.dismiss())
  await page.getByRole('link', { name: 'Products' }).click()
  await expect(page.getByRole('textbox', { name: 'Customer' })).toHaveValue('Unsaved')
  page.once('dialog', (dialog) => void dialog.accept())
  await page.getByRole('link', { name: 'Products' }).click()

  await page.getByRole('button', { name: 'Name' }).click()
  await page.getByRole('cell', { name: 'Cocoa' }).click()
  await page.getByRole('textbox', { name: 'Price' }).fill('6')
  await page.keyboard.press('Control+s')
  await expect(page.getByText('Saved 1 row')).toBeVisible()
  await expect(page.locator('tbody tr').first()).toHaveText('Cocoa$6.00')
  await expect(page.locator('tbody tr').first()).toHaveAttribute('aria-current', 'true')
  expect([...complaints!, ...errors]).toEqual([])
})

test('in development it hydrates without a warning, and works across hot reloads', async ({ page }) => {
  const { origin, errors } = await serve('dev')
  const { complaints } = await enter(page, origin)
  await page.getByRole('textbox', { name: 'Customer' }).fill('Typed before')
  app.write(
    'app/orders-screen.tsx',
    app.read('app/orders-screen.tsx').replace('title="Orders"', 'title="Edited"'),
  )
  await expect(page.getByRole('heading', { name: 'Edited' })).toBeVisible()
  await page.keyboard.press('Control+s')
  await expect(page.getByText('Saved 1 row')).toBeVisible()

  app.write('lib/database.ts', `${app.read('lib/database.ts')}\nexport const edited = true\n`)
  await reload(page)
  await saveOrder(page, 'Park Hotel')
  await expect(Grid.named(page, 'Orders').column('Customer')).toContainText(['Typed before'])
  expect([...complaints!, ...errors]).toEqual([])
})
