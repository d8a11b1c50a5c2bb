import { type ChildProcess, spawn } from 'node:child_process'
import { once } from 'node:events'
import { cpSync } from 'node:fs'
import { createInterface } from 'node:readline'
import { expect, type Page, test } from '@playwright/test'
import { Grid } from '../e2e/grid/grid.js'
import { Application, entryPoints, pinned } from './support/application.js'
import { exampleIn, schemaIn } from './support/readme.js'
import { manifest, node, outputOf } from './support/run.js'

const REACT = ['react', 'react-dom', '@types/react', '@types/react-dom']
const lowest: string = /[\d.]+/.exec(manifest.peerDependencies.react)![0]
const reacts = {
  [manifest.devDependencies.react]: pinned(...REACT),
  [lowest]: REACT.map((name) => `${name}@${lowest}`),
}
const allEntries = entryPoints.map(({ name }) => name)

/** Gathers every error and warning of the page, a failed request among them. */
function complaintsOf(page: Page): string[] {
  const complaints: string[] = []
  page.on('pageerror', (error) => complaints.push(String(error)))
  page.on('console', (message) => {
    if (['error', 'warning'].includes(message.type())) complaints.push(message.text())
  })
  return complaints
}

async function savePrice(page: Page, price: string) {
  await page.getByRole('textbox', { name: 'Price', exact: true }).fill(price)
  const saved = page.waitForResponse('**/api/save')
  await page.getByRole('button', { name: 'Save', exact: true }).click()
  expect((await saved).status()).toBe(200)
}

test.describe.configure({ mode: 'parallel' })

for (const [version, react] of Object.entries(reacts)) {
  test.describe(`the README's example with React ${version}`, () => {
    test.describe.configure({ mode: 'serial' })

    let app: Application
    let server: ChildProcess | undefined
    let origin: string

    const build = (args: string[], NODE_ENV = 'production') => {
      const outcome = app.exec(['vite', 'build', '--logLevel', 'error', ...args], { NODE_ENV })
      expect(outcome).toEqual({ status: 0, stdout: '', stderr: '' })
    }

    test.afterAll(async () => {
      if (server?.kill()) await once(server, 'exit')
    })

    test('installs without a database driver', () => {
      app = new Application(...react, ...pinned('vite'))
      expect(JSON.parse(app.read('node_modules/react/package.json')).version).toBe(version)
      expect(app.installed('rowbind', 'kysely', 'pg', '@electric-sql/pglite')).toEqual(['rowbind'])

      cpSync(new URL('app', import.meta.url), app.folder, { recursive: true })
      const example = exampleIn(app.read('node_modules/rowbind/README.md'))
      app.write('example.tsx', example)
      app.write('schema.ts', schemaIn(example))
    })

    test("type-checks for a bundler, without Node's types, and builds", () => {
      const entries = allEntries.filter((name) => name !== 'rowbind/server')
      const options = { module: 'esnext', moduleResolution: 'bundler', types: [] }
      expect(app.typeErrors(['main.tsx', 'refs.tsx'], entries, options)).toBe('')
      build(['--outDir', 'pages'])
    })

    test('lets a library emit declarations for what it infers', () => {
      const options = { module: 'esnext', moduleResolution: 'bundler', declaration: true, skipLibCheck: true }
      expect(app.typeErrors(['library.ts'], [], options)).toBe('')
    })

    test('type-checks for Node together with its server, which starts', async () => {
      app.install(...pinned('kysely', '@electric-sql/pglite', 'hono', '@hono/node-server', '@types/node'))
      const options = { module: 'nodenext', types: ['node'] }
      expect(app.typeErrors(['api.ts', 'render.tsx'], allEntries, options)).toBe('')
      build(['--ssr', 'api.ts', '--outDir', 'server'])

      server = spawn(process.execPath, ['serve.js'], {
        cwd: app.folder,
        stdio: ['ignore', 'pipe', 'inherit'],
      })
      for await (origin of createInterface(server.stdout!)) break
      expect(origin).toMatch(/^http:/)
    })

    test('saves an edit, which a reload shows', async ({ page }) => {
      const complaints = complaintsOf(page)
      const grid = Grid.named(page, 'Products')
      await page.goto(origin)
      await expect(grid.cell(2, 'Name')).toHaveText('Coffee')
      await expect(grid.element, 'the style sheet applies').toHaveCSS('overflow-y', 'auto')
      await savePrice(page, '12.50')
      await page.reload()
      await expect(grid.cell(2, 'Price')).toHaveText('12.50')
      await expect(grid.cell(2, 'WithTax')).toHaveText('15.00')
      expect(complaints).toEqual([])
    })

    test('gives each component its ref, without a warning', async ({ page }) => {
      app.write('refs.config.js', "export default { build: { rolldownOptions: { input: 'refs.html' } } }")
      build(['--config', 'refs.config.js', '--base', '/refs/', '--outDir', 'pages/refs'], 'development')
      const complaints = complaintsOf(page)
      await page.goto(`${origin}/refs/refs.html`)
      await expect(page.locator('[data-ref]')).toHaveCount(10)
      expect(complaints).toEqual([])
    })

    test('renders on a server and hydrates, without a warning', async ({ page }) => {
      // Only React's development build warns.
      build(['--ssr', 'render.tsx', '--outDir', 'renderer'], 'development')
      build(['--base', '/hydrated/', '--outDir', 'pages/hydrated'], 'development')
      const rendered = node(app.folder, ['renderer/render.js', origin], {
        NODE_ENV: 'development',
        LC_ALL: 'en_US',
      })
      const html = outputOf(rendered)
      expect(rendered.stderr).toBe('')
      expect(html).toContain('Coffee')
      const shell = app.read('pages/hydrated/index.html')
      app.write(
        'pages/hydrated/index.html',
        shell.replace('</main>', () => `${html}</main>`),
      )

      const complaints = complaintsOf(page)
      const grid = Grid.named(page, 'Products')
      await page.goto(`${origin}/hydrated/`)
      // A click does nothing until the page is hydrated.
      await expect(async () => {
        await grid.cell(3, 'Name').click()
        await expect(page.getByRole('textbox', { name: 'Price', exact: true })).toHaveValue('$1.50', {
          timeout: 500,
        })
      }).toPass({ timeout: 30_000 })
      await savePrice(page, '5')
      await expect(grid.cell(3, 'WithTax')).toHaveText('6.00')
      expect(complaints).toEqual([])
    })
  })
}
