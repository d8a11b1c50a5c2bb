import { readFileSync } from 'node:fs'
import type { Page } from '@playwright/test'
import { Grid } from '../e2e/grid/grid.js'
import { expect, expectNoAxeViolations, test } from '../e2e/support/test.js'
import { Application, pinned } from './support/application.js'
import { outputOf } from './support/run.js'
import { startStudio, type Studio } from './support/studio.js'

let app: Application
const running: Studio[] = []

async function open(page: Page, ...args: string[]) {
  const studio = await startStudio(app.path('node_modules/rowbind/dist/cli/main.js'), app.folder, args)
  running.push(studio)
  const { origin } = new URL(studio.address)
  page.on('request', (request) => expect(request.url().replace(/^blob:/, '')).toContain(origin))
  await page.goto(studio.address)
  return studio
}

/** Runs SQL in the database's folder, which only one process can have open, and gives the last rows. */
function query(sql: string): unknown {
  const code = `import { PGlite } from '@electric-sql/pglite'
    const db = await PGlite.create('bookshop')
    console.log(JSON.stringify((await db.exec(${JSON.stringify(sql)})).at(-1).rows))
    await db.close()`
  return JSON.parse(outputOf(app.evaluate(code)))
}

const button = (within: Pick<Page, 'getByRole'>, name: string | RegExp) =>
  within.getByRole('button', { name, exact: true })

test.describe.configure({ mode: 'serial' })
test.use({ viewport: { width: 1440, height: 860 }, actionTimeout: 20_000 })
test.beforeAll(() => {
  app = new Application(
    ...pinned(
      'kysely',
      '@electric-sql/pglite',
      'vite',
      'react',
      'react-dom',
      '@types/react',
      '@types/react-dom',
    ),
  )
  query(readFileSync(new URL('app/bookshop.sql', import.meta.url), 'utf8'))
})
test.afterEach(() => Promise.all(running.splice(0).map((studio) => studio.stop())))

test('read-only, it shows tables, views and tables with no key, and adds nothing', async ({ page }) => {
  const studio = await open(page, 'bookshop', '--read-only')
  const authors = Grid.named(page, 'authors')
  await expect(authors.cell(3, 'publisher_id')).toHaveText('Heron Press')
  await expect(authors.element).toHaveAttribute('aria-readonly', 'true')
  await expect(button(page, 'Save')).toHaveCount(0)
  const { origin, search } = new URL(studio.address)
  expect((await page.request.post(`${origin}/api/save${search}`, { data: { changes: [] } })).status()).toBe(
    403,
  )
  expect((await page.request.post(`${origin}/api/query`, { data: { table: 'authors' } })).status()).toBe(401)

  await page.getByRole('tab', { name: 'visits' }).click()
  await expect(Grid.named(page, 'visits').element).toHaveAttribute('aria-rowcount', '33')
  await page.getByRole('searchbox').fill('VIS')
  await page.keyboard.press('Enter')
  await expect(page.getByText('this table has no primary key')).toBeVisible()
  await expect(page.getByText('The first 1,000 of 2,500 rows')).toBeVisible()
  const visits = Grid.named(page, 'visits')
  await visits.header('seconds').click()
  await visits.header('seconds').click()
  await expect(visits.cell(3, 'page')).toHaveText('/page/2500')
  await visits.cell(2, 'page').getByRole('textbox').fill('/PAGE/777')
  await expect(visits.column('seconds')).toHaveText(['777'])
  await page.getByRole('searchbox').fill('')
  await button(page, 'shelf').click()
  await expect(page.getByText('this is a view')).toBeVisible()
  await expect(Grid.named(page, 'shelf').cell(3, 'books')).toHaveText('4')
  expect(await studio.stop()).toBe(0)
  expect(query(`select from pg_tables where tablename like 'rowbind%'`)).toEqual([])
})

test('it edits a parent and a child of a database that it has never seen, and saves them', async ({
  page,
}) => {
  const studio = await open(page, 'bookshop')
  expect(studio.said()).toContain('The first save adds the tables rowbind_saves and rowbind_state')
  const [authors, books] = [Grid.named(page, 'authors'), Grid.named(page, 'books')]
  await authors.cell(4, 'name').click()
  await expect(page.getByRole('textbox', { name: 'name', exact: true }).last()).toHaveValue('Bram Birch')
  await expect(books.cell(2, 'title')).toHaveText('The Paper Harbour')
  await expectNoAxeViolations(page, '#root')
  expect(await page.evaluate(() => document.documentElement.scrollHeight <= innerHeight)).toBe(true)

  await page.getByRole('combobox', { name: 'publisher_id' }).fill('zephyr')
  await page.getByRole('option', { name: /Zephyr Editions/ }).click()
  await books.cell(2, 'price').click()
  await books.keys('"-1"', 'Enter', 'ControlOrMeta+s')
  await expect(page.getByRole('alert').first()).toContainText('price cannot take this value')
  await books.cell(2, 'price').click()
  await books.keys('"19.99"', 'Enter')
  await books.cell(6, 'title').click()
  await books.keys('"A New Leaf"', 'Enter')
  await button(page, /^publishers/).click()
  const terms = page.getByRole('textbox', { name: 'terms' })
  await expect(terms).toHaveValue('{"days":30,"account":9007199254740993}')
  await terms.fill('{"days":60,"account":9007199254740993}')
  await page.getByRole('tab', { name: 'Unsaved changes 4' }).click()
  await expect(page.getByRole('tabpanel', { name: /Unsaved changes/ })).toContainText('19.99')
  await page.keyboard.press('ControlOrMeta+s')
  await expect(page.getByText('Saved 4 rows')).toBeVisible()

  await button(page, 'Schema').click()
  await button(page, 'Pick tables').click()
  await page.getByRole('checkbox', { name: 'visits' }).uncheck()
  await button(page, 'Take these').click()
  await expect(page.getByRole('application').getByRole('button')).toHaveText([
    'authors',
    'books',
    'publishers',
    'shelf',
  ])
  await button(page, 'Make a screen').click()
  await expect(Grid.named(page, 'Books').cell(2, 'title')).toHaveText('The Salt Road')

  expect(await studio.stop()).toBe(0)
  expect(app.files('bookshop').filter((name) => name.includes('rowbind'))).toEqual([])
  expect(
    query(`select title, price, publishers.name, (select terms::text from publishers where id = 1) from books join authors on authors.id = author_id
           join publishers on publishers.id = publisher_id where books.id in (5, 301) order by books.id`),
  ).toEqual([
    {
      title: 'The Paper Harbour',
      price: '19.99',
      name: 'Zephyr Editions',
      terms: '{"days": 60, "account": 9007199254740993}',
    },
    {
      title: 'A New Leaf',
      price: null,
      name: 'Zephyr Editions',
      terms: '{"days": 60, "account": 9007199254740993}',
    },
  ])
})

test('it edits a CSV file, and writes only the file that it is asked to', async ({ page }) => {
  const text = 'ID,Part,Price\n1,Bolt,0.40\n2,Hinge,2.95\n'
  app.write('parts.csv', text)
  await open(page, 'parts.csv')
  const parts = Grid.named(page, 'parts')
  await parts.cell(4, 'Part').click()
  await parts.keys('"Handle"', 'ControlOrMeta+s')
  await expect(page.getByLabel('File name')).toBeFocused()
  await page.keyboard.press('Enter')
  await expect(page.getByText('Saved 1 row')).toBeVisible()
  expect([app.read('parts.csv'), app.read('parts.edited.csv')]).toEqual([
    text,
    expect.stringContaining('2,Handle,2.95'),
  ])
})

test('it designs two tables, saves them, and makes a screen that compiles and runs', async ({ page }) => {
  app.write('club.xsd', '<xs:schema id="Club" xmlns:xs="http://www.w3.org/2001/XMLSchema" />')
  const studio = await open(page, 'club.xsd')
  const panel = page.getByRole('complementary', { name: 'Properties' })
  const add = async (what: string, name: string) => {
    await button(page, `Add ${what}`).press('Enter')
    await page.keyboard.type(`${name}\n`)
  }
  await add('table', 'Teams')
  await add('column', 'Name')
  await panel.getByLabel('Required').check()
  await add('table', 'Players')
  await add('column', 'Name')
  await add('column', 'TeamID')
  await add('column', 'Fee')
  await panel.getByLabel('Type').selectOption('decimal')

  const column = (table: number, name: string) =>
    page.locator(`[data-table="${table}"]`).getByText(name, { exact: true })
  await button(page, 'Fit').click()
  await column(1, 'TeamID').dragTo(column(0, 'ID'), { steps: 3 })
  await expect(page.getByLabel('Parent table')).toHaveValue('Teams')
  await expectNoAxeViolations(page, '[role=dialog]')
  await page.getByLabel('When a parent is deleted').selectOption('none')
  await button(page, 'Create').click()

  await button(page.getByRole('application'), 'Teams').click()
  await add('column', 'Fees')
  await panel.getByLabel('Type').selectOption('decimal')
  await panel.getByLabel('Expression').fill('Sum(Child.Fea)')
  await expect(panel.getByLabel('Expression')).toHaveAccessibleDescription(/Fea/)
  await panel.getByLabel('Expression').fill('Sum(Child.Fee)')
  await column(1, 'Fee').click()
  await button(panel, 'Remove column').click()
  await expect(panel).toContainText('Fees')
  await panel.getByLabel('Name', { exact: true }).fill('Dues')
  await page.keyboard.press('Enter')
  await page.keyboard.press('ControlOrMeta+z')
  await expect(column(1, 'Fee')).toBeVisible()
  await page.keyboard.press('ControlOrMeta+y')
  await expectNoAxeViolations(page, '#root')

  await button(page, 'Show SQL').click()
  await expect(page.getByRole('region', { name: 'SQL' })).toContainText('on delete no action')
  const sql = await page.getByRole('region', { name: 'SQL' }).innerText()
  await button(page, 'Close').click()
  await button(page, 'Save').click()
  await page.getByLabel('XML schema').check()
  await page.keyboard.press('Enter')
  await button(page, 'Replace').click()
  await expect(page.getByText('Saved club.xsd')).toBeVisible()
  expect(app.read('club.xsd')).toContain('Sum(Child.Dues)')
  await page.keyboard.press('ControlOrMeta+s')
  await page.getByLabel('TypeScript schema').check()
  await page.keyboard.press('Enter')
  await expect(page.getByText('Saved club.ts')).toBeVisible()

  const enterTeam = async () => {
    await button(page, 'Add').click()
    await page.keyboard.type('Otters')
    const players = Grid.named(page, 'Players')
    await players.cell(2, 'Name').click()
    await players.keys('"Kim"', 'Tab', '"12.5"', 'Enter')
    await expect(Grid.named(page, 'Teams').cell(2, 'Fees')).toHaveText('12.5')
  }
  await button(page, 'Make a screen').click()
  await page.getByRole('dialog').getByLabel('Table').selectOption('Teams')
  await enterTeam()
  await button(page, 'Save the .tsx').click()
  await page.getByLabel('File name').press('Enter')
  await expect(page.getByText('Saved teams-form.tsx')).toBeVisible()
  await studio.stop()

  app.write('index.html', '<div id="root"></div><script type="module" src="./main.tsx"></script>')
  app.write(
    'main.tsx',
    `import { createRoot } from 'react-dom/client'
     import { TeamsForm } from './teams-form.js'
     createRoot(document.getElementById('root')!).render(<TeamsForm />)`,
  )
  expect(
    app.typeErrors(['main.tsx'], [], { module: 'nodenext', skipLibCheck: true, noUnusedLocals: true }),
  ).toBe('')
  outputOf(app.exec(['vite', 'build', '--logLevel', 'error']))
  await page.route('**/*', (route) =>
    route.fulfill({ path: app.path(`dist${new URL(route.request().url()).pathname}`) }),
  )
  await page.goto(new URL('/index.html', studio.address).href)
  await enterTeam()
  expect(query(`${sql} insert into "Teams" ("Name") values ('Otters') returning "ID"`)).toEqual([{ ID: 1 }])
})
