import { type ChildProcess, fork } from 'node:child_process'
import { once } from 'node:events'
import { fileURLToPath } from 'node:url'
import { chromium, expect as expectOf } from '@playwright/test'
import react from '@vitejs/plugin-react'
import fc from 'fast-check'
import { DataSet, RestAdapter } from 'rowbind'
import { ODataTransport } from 'rowbind/odata'
import { build } from 'vite'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { Grid } from '../../../e2e/grid/grid.js'
import { findBrowser } from '../../../e2e/support/find-browser.js'
import { packageAliases } from '../../../scripts/entry-points.js'
import { rowbind, scratch } from '../../../src/cli/testing/command.js'
import { CUSTOMERS, filtersOver, ORDERS } from '../filters.js'

const here = fileURLToPath(new URL('.', import.meta.url))
const { path } = scratch()
let service: ChildProcess
let origin: string
let schema

function connect(batch?: 'json' | 'multipart') {
  const ds = new DataSet(schema)
  const adapter = new RestAdapter(ds, {
    transport: new ODataTransport({ url: `${origin}/odata/v4/shop`, batch }),
  })
  return { ds, adapter, ...ds.tables }
}

beforeAll(async () => {
  service = fork('serve.js', [path('pages')], {
    cwd: here,
    execArgv: ['--import', 'tsx'],
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
  })
  ;[origin] = await Promise.race([
    once(service, 'message'),
    once(service, 'exit').then(() =>
      Promise.reject(new Error('CAP did not start. Run serve.js to see why.')),
    ),
  ])
  const { code, err } = await rowbind(['generate', `${origin}/odata/v4/shop`, '-o', path('schema.ts')])
  expect({ code, err }).toEqual({ code: 0, err: '' })
  ;({ schema } = await import(path('schema.ts')))
  const { adapter, Customers, Orders } = connect()
  for (const customer of CUSTOMERS) Customers.add(customer)
  for (const order of ORDERS) Orders.add(order)
  await adapter.save()
})

afterAll(async () => {
  service.disconnect()
  await once(service, 'exit')
})

test('a filter counts the rows that it selects in memory', async () => {
  const { adapter, Orders } = connect()
  await adapter.fill('Orders', { include: ['Customers_Orders', 'Orders_Lines'] })
  expect(Orders.rows.count).toBe(ORDERS.length)
  const agrees = async (filter: string) => {
    expect(await adapter.count('Orders', { filter })).toBe(Orders.select(filter).length)
  }
  // CAP has no arithmetic in a filter.
  await fc.assert(fc.asyncProperty(filtersOver('Freight', 'Weight', 'IsNull(Freight, Weight)'), agrees), {
    seed: 1,
    numRuns: 200,
  })
})

describe.each(['multipart', 'json'] as const)('a batch in %s', (batch) => {
  test('saves a family, whole or not at all, and moves a line to a new order', async () => {
    const { ds, adapter, Orders, Lines } = connect(batch)
    await adapter.fill('Customers')
    const exact = {
      ShipName: `Zoë ${batch}\r\n--x`,
      Freight: '123456789012345678901234.5678',
      Serial: 9007199254740993n,
    }
    const order = Orders.add({ ...exact, Customer_Code: "O'N/1" })
    const temporary = order.ID
    const [good, bad] = [1, 0].map((Quantity) => Lines.add({ Order_ID: order.ID, Quantity }))
    await expect(adapter.save()).rejects.toMatchObject({ code: 'Validation', column: 'Quantity' })
    expect([good.hasErrors, bad.hasErrors, order.rowState]).toEqual([false, true, 'added'])
    expect(await adapter.count('Lines')).toBe(0)

    bad.Quantity = 2
    expect(await adapter.save()).toMatchObject({ inserted: 3 })
    expect(order.ID).not.toBe(temporary)
    const other = connect(batch)
    await other.adapter.fill('Orders', { keys: [[order.ID]], include: ['Orders_Lines'] })
    expect(other.Orders.find(order.ID)).toMatchObject(exact)
    expect(other.Lines.rows.count).toBe(2)
    expect(await adapter.count('Orders', { filter: 'Exists(Child(Orders_Lines), Quantity = 2)' })).toBe(1)

    const second = Orders.add({ ShipName: 'Second' })
    good.Order_ID = second.ID
    await adapter.save()
    await other.adapter.refresh()
    expect(other.Lines.find(good.ID).Order_ID).toBe(second.ID)

    for (const each of [order, second]) each.delete()
    await adapter.save()
    expect([ds.hasChanges(), await adapter.count('Lines')]).toEqual([false, 0])
  })

  test.each([
    ['with', 'Orders', 'ShipName', 'Rush'],
    ['without', 'Customers', 'Name', 'Name IS NULL'],
  ])('finds a conflict %s ETags', async (_, table, column, filter) => {
    const [mine, theirs] = [connect(batch), connect(batch)]
    for (const { adapter } of [mine, theirs]) await adapter.fill(table, { filter, limit: 1 })
    const [row, before] = [mine[table].rows.at(0), mine[table].rows.at(0).get(column)]
    theirs[table].rows.at(0).set(column, 'Theirs')
    await theirs.adapter.save()
    row.set(column, 'Mine')
    const { conflicts } = await mine.adapter.save().catch((error) => error)
    expect(conflicts[0].theirs[column]).toBe('Theirs')
    conflicts[0].resolve('mine')
    row.set(column, before)
    expect(await mine.adapter.save()).toMatchObject({ updated: 1 })
  })
})

test('a function is a query, and an action a command', async () => {
  const { adapter, Orders } = connect()
  await adapter.fill('Orders', { query: 'Named', parameters: { name: "O'Neil" } })
  expect(Orders.rows.count).toBe(ORDERS.filter(({ ShipName }) => ShipName === "O'Neil").length)
  expect(await adapter.run('Hurry', { order: Orders.rows.at(0).ID })).toBe(1)
})

test('a screen fills, filters, saves a family, shows a refused cell and resolves a conflict', async () => {
  await build({
    configFile: false,
    logLevel: 'error',
    root: here,
    plugins: [react()],
    resolve: { alias: [...packageAliases, { find: 'generated-schema', replacement: path('schema.ts') }] },
    build: { outDir: path('pages'), minify: false },
  })
  const browser = await chromium.launch({ executablePath: await findBrowser() })
  try {
    const page = await browser.newPage({ locale: 'en-US' })
    const sees = expectOf.configure({ timeout: 20_000 })
    const [orders, lines] = [Grid.named(page, 'Orders'), Grid.named(page, 'Lines')]
    const shipTo = page.getByRole('textbox', { name: 'Ship to', exact: true })
    await page.goto(origin)
    await sees(page.getByText(`of ${ORDERS.length}`)).toBeVisible()
    await orders.cell(2, 'ShipName').getByRole('textbox').fill("o'n")
    await sees(page.getByText('of 9')).toBeVisible()

    await page.getByRole('button', { name: 'Add' }).click()
    await shipTo.fill("O'Neil & Sons")
    await lines.cell(2, 'Product').click()
    await lines.keys('"Tea"', 'Tab', '"0"', 'Enter', 'Control+s')
    await sees(lines.cell(2, 'Quantity')).toHaveAttribute('aria-invalid', 'true')
    await sees(page.getByText('not in specified range').first()).toBeVisible()
    await lines.cell(2, 'Quantity').click()
    await lines.keys('"3"', 'Enter', 'Control+s')
    await sees(page.getByText('Saved 2 rows')).toBeVisible()

    const { adapter, Orders, Lines } = connect()
    await adapter.fill('Orders', { filter: "ShipName LIKE '*Sons'", include: ['Orders_Lines'] })
    expect(Lines.rows.at(0)).toMatchObject({ Product: 'Tea', Quantity: 3 })
    Orders.rows.at(0).ShipName = "O'Neil, theirs"
    await adapter.save()
    await shipTo.fill("O'Neil, mine")
    await page.keyboard.press('Control+s')
    await page.getByRole('radio', { name: /Mine/ }).check()
    await page.getByRole('dialog').getByRole('button', { name: 'Save' }).click()
    await sees(page.getByText('Saved 1 row')).toBeVisible()
    await adapter.refresh()
    expect(Orders.rows.at(0).ShipName).toBe("O'Neil, mine")
  } finally {
    await browser.close()
  }
}, 180_000)
