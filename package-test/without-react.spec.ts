import { mkdirSync } from 'node:fs'
import { join, posix } from 'node:path'
import { expect, test } from '@playwright/test'
import { Application, pinned } from './support/application.js'
import { checkout, manifest, npm, outputOf } from './support/run.js'

let app: Application

// Base UI's peers are not optional, so npm installs React unless it is told not to.
test.beforeAll(() => void (app = new Application('--omit=peer', ...pinned('@types/node'))))

test.describe('the package', () => {
  test('passes publint', () => {
    const source = process.env.PACKAGE_SOURCE!
    const target = source.endsWith('.tgz') ? [source] : [app.path('node_modules/rowbind'), '--pack', 'false']
    outputOf(npm(checkout, ['exec', '--no', '--', 'publint', 'run', ...target, '--strict']))
  })

  test('holds no tests, test support or references to source maps', () => {
    const files = app.files('node_modules/rowbind')
    expect(
      files.filter((file) => /\.(test|test-d|spec|stories)\.|(^|\/)testing\/|\.map$/.test(file)),
    ).toEqual([])
    const built = files.filter((file) => file.startsWith('dist/'))
    expect(built).toContain('dist/index.js')
    expect(built.filter((file) => /sourceMappingURL/.test(app.read(`node_modules/rowbind/${file}`)))).toEqual(
      [],
    )
  })

  test('holds its licence, and whatever the README links to', () => {
    expect(app.read('node_modules/rowbind/LICENSE')).toMatch(new RegExp(`^${manifest.license} License`))
    const files = app.files('node_modules/rowbind')
    const links = app.read('node_modules/rowbind/README.md').matchAll(/\]\((?!\w+:)([^)#]+)/g)
    const targets = [...links].map((match) => posix.join(match[1]!, '.').replace(/\/$/, ''))
    expect(targets).not.toEqual([])
    expect(targets.filter((target) => !files.some((file) => `${file}/`.startsWith(`${target}/`)))).toEqual([])
  })
})

test.describe('in plain Node', () => {
  test('the core, XML and sheets work with neither React nor a database driver', () => {
    expect(app.installed('rowbind', 'react', 'react-dom', 'kysely', 'pg', '@electric-sql/pglite')).toEqual([
      'rowbind',
    ])
    const outcome = app.evaluate(`
      import { DataSet } from 'rowbind'
      import { readXlsx, writeCsv, writeXlsx } from 'rowbind/sheets'
      import { readXml } from 'rowbind/xml'
      const [from, to] = [new DataSet(), new DataSet({ tables: { Item: { columns: { Name: { type: 'string' } } } } })]
      readXml(from, '<Shop><Item><Name>Tea</Name></Item></Shop>')
      await readXlsx(to.tables.Item, await writeXlsx(from.tables.Item))
      process.stdout.write(writeCsv(to.tables.Item))`)
    expect(outcome).toEqual({ status: 0, stdout: expect.stringMatching(/Name\r\nTea\r\n$/), stderr: '' })
  })

  test("their types need neither React's nor the DOM's", () => {
    const options = { module: 'nodenext', lib: ['es2023'], types: ['node'] }
    expect(app.typeErrors([], ['rowbind', 'rowbind/sheets', 'rowbind/xml'], options)).toBe('')
  })

  test('the command runs', () => {
    app.write('items.csv', 'Name,Price\nTea,1.50\n')
    expect(outputOf(app.exec(['rowbind', '--version']))).toContain(manifest.version)
    expect(outputOf(app.exec(['rowbind', 'generate', 'items.csv']))).toContain("Price: { type: 'decimal'")
    expect(outputOf(app.exec(['rowbind', 'convert', 'items.csv', '--to', 'xml']))).toContain(
      '<Name>Tea</Name>',
    )
  })

  test('the server and the command say which optional package to install', () => {
    const expectAdvice = (database: string, missing: string) => {
      const advice = `needs the package ${missing}. Run: npm install ${missing}\n`
      const server = app.evaluate(`
        import { openDatabase } from 'rowbind/server'
        await openDatabase('${database}').catch((error) => console.log(error.message))`)
      expect(outputOf(server)).toContain(advice)
      const command = app.exec(['rowbind', 'generate', database])
      expect(command).toEqual({ status: 1, stdout: '', stderr: expect.stringContaining(advice) })
      expect(command.stderr.trim().split('\n')).toHaveLength(1)
    }
    mkdirSync(app.path('data'))
    app.write(join('data', 'PG_VERSION'), '')

    expectAdvice('data', 'kysely')
    app.install('--omit=peer', ...pinned('kysely'))
    expectAdvice('data', '@electric-sql/pglite')
    // With no driver, nothing connects.
    expectAdvice('postgres://127.0.0.1/shop', 'pg')
  })
})
