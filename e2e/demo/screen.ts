import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { basename, join } from 'node:path'
import type { Locator, Page } from '@playwright/test'
import pg from 'pg'
import { DataSet, RestAdapter } from 'rowbind'
import { type DemoServer, startDemo } from '../support/demo-server.js'
import { test as base, expect } from '../support/test.js'

interface Demo {
  readonly url: string
  readonly dataDir: string
  /** Kills the server, and starts another on the same database. */
  restart(): Promise<void>
}

/** With DATABASE_URL, a new database on that server, so that the tests touch nothing that is there. */
async function createDatabase(name: string) {
  if (!process.env.DATABASE_URL) return undefined
  const url = new URL(process.env.DATABASE_URL)
  const admin = new pg.Client(url.href)
  await admin.connect()
  await admin.query(`create database "${name}"`)
  url.pathname = name
  return {
    url: url.href,
    drop: () => admin.query(`drop database "${name}" with (force)`).then(() => admin.end()),
  }
}

/** The one customer whose orders stay shipped. */
export const SHIPPED_CUSTOMER = 'QUIKI'

/** Most of the sample's orders are shipped, and so locked against the edits that tests make. */
async function reopenOrders(url: string) {
  const orders = new DataSet()
  const adapter = new RestAdapter(orders, { url: `${url}api` })
  await adapter.fill('Orders', { filter: `CustomerID <> '${SHIPPED_CUSTOMER}'` })
  for (const order of orders.getTable('Orders').rows) order.set('ShippedDate', null)
  await adapter.save()
}

/** One server for all of a worker's tests, since a database takes seconds to create. Each test has rows of its own. */
export const test = base.extend<object, { demo: Demo }>({
  demo: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern
    async ({}, provide) => {
      const dataDir = mkdtempSync(join(tmpdir(), 'rowbind-demo-'))
      const database = await createDatabase(basename(dataDir))
      const env = { DATA_DIR: dataDir, DATABASE_URL: database?.url ?? '' }
      let server: DemoServer = await startDemo(env)
      await reopenOrders(server.url)
      await provide({
        dataDir,
        get url() {
          return server.url
        },
        async restart() {
          await server.stop('SIGKILL')
          server = await startDemo(env)
        },
      })
      await server.stop()
      await database?.drop()
      rmSync(dataDir, { recursive: true })
    },
    { scope: 'worker', timeout: 120_000 },
  ],
})

const cellsIn = (within: Page | Locator, column: string) =>
  within.locator(`[role=gridcell][data-column="${column}"]:visible`)

/** What every screen has. Those that are hidden stay in the page, so only what is visible counts. */
export function partsOf(page: Page) {
  return {
    cells: (column: string) =>
      cellsIn(page.locator('.rb-grid-body [role=row]:not([data-state=group])'), column),
    footer: (column: string) => cellsIn(page.locator('.rb-grid-foot'), column),
    field: (label: string) => page.getByLabel(label, { exact: true }).filter({ visible: true }),
    button: (name: string) => page.getByRole('button', { name, exact: true }),
    text: (text: string | RegExp) => page.getByText(text).filter({ visible: true }),
    go: (name: string) => page.getByRole('navigation').getByRole('link', { name }).click(),
    /** Types each text and presses each `{Key}`. */
    async keys(...inputs: string[]) {
      for (const input of inputs) {
        if (input.startsWith('{')) await page.keyboard.press(input.slice(1, -1))
        else await page.keyboard.type(input)
      }
    },
  }
}

/** The order-entry screen, found by its roles and labels. */
export async function openScreen(page: Page, url: string, customer: string) {
  // A change of the hash alone would not load the page again.
  if (page.url().startsWith(url)) await page.goto('about:blank')
  await page.goto(`${url}#/orders?customer=${customer}`)
  const parts = partsOf(page)
  await expect(parts.cells('OrderID').first()).toHaveText(/\d/)
  return {
    ...parts,
    orders: page.getByRole('grid', { name: 'Orders' }),
    lines: page.getByRole('grid', { name: 'Order lines' }),
    orderIds: parts.cells('OrderID'),
    lineCells: parts.cells,
    total: parts.footer('LineTotal'),
  }
}

export async function openAt(page, url, screen) {
  await page.goto(`${url}#/${screen}`)
  await expect(page.getByRole('heading', { level: 1 })).toHaveText(screen, { ignoreCase: true })
  return partsOf(page)
}

export const rowOf = (page, text) => page.getByRole('row').filter({ hasText: text })
export const cellOf = (page, text, column) => rowOf(page, text).locator(`[data-column="${column}"]`)
