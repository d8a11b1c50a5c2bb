// Times the built studio on 300 tables, one of which has a million rows.
// npm run build && node --import tsx scripts/studio-times.ts postgres://…   It works in a schema of its own, which it drops.
import { fileURLToPath } from 'node:url'
import { chromium, type Page } from '@playwright/test'
import pg from 'pg'
import { findBrowser } from '../e2e/support/find-browser.js'
import { startStudio } from '../package-test/support/studio.js'

const HOME = 'rowbind_studio_times'
const ROUNDS = 5
const COMMAND = fileURLToPath(new URL('../dist/cli/main.js', import.meta.url))
const url = process.argv[2]!

const nameOf = (n: number): string => `t${String(n).padStart(3, '0')}`
const COLUMNS =
  'name text not null, code varchar(12), day date, amount numeric(12, 2), quantity int, done boolean, note text'
const VALUES = `'Row ' || n, n, date '2020-01-01' + n % 999, n % 9973 / 4.0, n % 50, n % 2 = 0, md5(n::text)`

/** Each table refers to one or two of those before it. */
function definitionOf(n: number): string {
  const [name, parents, rows] =
    n < 299
      ? [nameOf(n), [...new Set([n >> 1, Math.max(0, n - 7)])].filter((at) => at < n), 100]
      : ['wide_million', [1], 1_000_000]
  const links = parents.map((parent) => `${nameOf(parent)}_id`)
  return `create table ${name} (id int primary key, ${[COLUMNS, ...links.map((link) => `${link} int`)]});
    insert into ${name} select n, ${[VALUES, ...links.map(() => '1 + n % 100')]} from generate_series(1, ${rows}) n;
    ${links.map((link, i) => `alter table ${name} add foreign key (${link}) references ${nameOf(parents[i]!)}; create index on ${name} (${link});`).join('')}`
}

const times = new Map<string, number[]>()

async function time(label: string, action: () => Promise<unknown>): Promise<void> {
  const start = performance.now()
  await action()
  times.set(label, [...(times.get(label) ?? []), performance.now() - start])
}

/** Looks at each frame, where a locator would wait ever longer between looks. */
const shown = (page: Page, selector: string) =>
  page.waitForFunction((wanted) => document.querySelector(wanted), selector)
const firstRowOf = (table: string): string => `[role=grid][aria-label=${table}] [data-state=unchanged]`

const client = new pg.Client(url)
await client.connect()
const browser = await chromium.launch({ executablePath: await findBrowser() })
try {
  await client.query(`create schema ${HOME}; set search_path = ${HOME}`)
  for (let n = 0; n < 300; n++) await client.query(definitionOf(n))
  await client.query('vacuum analyze wide_million')
  for (let round = 0; round < ROUNDS; round++) {
    const page = await browser.newPage({ viewport: { width: 1440, height: 860 } })
    const starting = startStudio(COMMAND, process.cwd(), [url, '--db-schema', HOME, '--read-only'])
    try {
      await time('From the command to the first rows', async () => {
        await time('  of which until the address is printed', () => starting)
        await page.goto((await starting).address, { waitUntil: 'commit' })
        await shown(page, firstRowOf('t000'))
      })
      await page.getByRole('searchbox').fill('million')
      await time('The first page of a million rows', async () => {
        await page.keyboard.press('Enter')
        await shown(page, firstRowOf('wide_million'))
      })
      await page.getByRole('button', { name: 'Schema' }).focus()
      await time('The diagram', async () => {
        await page.keyboard.press('Enter')
        await shown(page, '[data-table="299"]')
      })
    } finally {
      await page.close()
      await (await starting).stop()
    }
  }
  for (const [label, all] of times) {
    const sorted = all.map(Math.round).sort((a, b) => a - b)
    console.log(`${label.padEnd(42)}${sorted[ROUNDS >> 1]} ms (${sorted[0]} to ${sorted.at(-1)})`)
  }
} finally {
  await browser.close()
  await client.query(`drop schema if exists ${HOME} cascade`)
  await client.end()
}
