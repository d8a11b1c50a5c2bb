import { readFileSync } from 'node:fs'
import { expect, test } from '../support/test.js'
import { readIndex, switchTo } from './storybook.js'

test.skip(Boolean(process.env.STORIES), 'A build of only some stories has no docs pages')

const components = ['index.ts', 'sheets/index.ts'].flatMap(
  (file) => readFileSync(`src/components/${file}`, 'utf8').match(/(?<=^export \{ )[A-Z]\w+/gm) ?? [],
)

test('each public component has a page with its source, a control, and every prop described', async ({
  page,
}) => {
  test.slow()
  expect(components).toContain('DataGrid')
  const pages = (await readIndex()).filter(({ type }) => type === 'docs')
  await page.goto(`${process.env.STORIES_URL}iframe.html?viewMode=docs&id=introduction--docs`)
  await expect(page.getByRole('heading', { name: 'rowbind' })).toBeVisible()
  for (const name of components) {
    const entry = pages.find(({ title }) => title.endsWith(`/${name}`))
    expect(entry, `a page for ${name}`).toBeDefined()
    await switchTo(page, entry!.id, 'docs')
    await expect(page.locator('.prismjs').first()).toContainText(new RegExp(`^import .*<${name}\\s`, 's'))
    const table = page.locator('#storybook-docs .docblock-argstable')
    await expect(table.locator('[id*=control-]').first(), name).toBeAttached()
    const props = await page.evaluate(async (id) => {
      const story = await window.__STORYBOOK_PREVIEW__.loadStory({ storyId: id.replace(/docs$/, 'basic') })
      return Object.values(story.argTypes).filter(({ table }) => !table.category)
    }, entry!.id)
    expect(props, name).not.toEqual([])
    const bare = props.filter(({ description, table }) => !description || !table.type.summary)
    expect
      .soft(
        bare.map((prop) => prop.name),
        `${name}'s props that lack a doc comment or a type`,
      )
      .toEqual([])
  }
})

test('Storybook opens on the introduction, and its controls and toolbar reach a docs page', async ({
  page,
}) => {
  await page.goto(process.env.STORIES_URL!)
  const docs = page.frameLocator('#storybook-preview-iframe')
  await docs.getByRole('link', { name: 'Controls' }).click()
  const [story, source] = [docs.locator('.story').first(), docs.locator('.prismjs').first()]
  await expect(story.getByLabel('Ship name')).toBeVisible()
  const showFreight = async () => {
    await docs.locator('select[id$=field]').selectOption('Freight')
    await docs.locator('select[id$=format]').selectOption('N2')
  }
  await showFreight()
  await expect(story.getByLabel('Freight')).toHaveValue('32.39')
  await expect(source).toContainText('<TextBox source={orders} field="Freight" format="N2" />')

  const choose = async (tool: string, choice: string) => {
    await page.getByRole('button', { name: tool }).click()
    await page.getByRole('option', { name: choice }).click()
  }
  // Storybook draws the page afresh after each choice, and drops whatever is chosen meanwhile.
  await expect(async () => {
    await choose('Theme', 'dark')
    await expect(story).toHaveCSS('background-color', 'rgb(18, 21, 27)', { timeout: 5000 })
  }).toPass()
  await expect(docs.locator('.sbdocs-wrapper')).toHaveCSS('background-color', 'rgb(26, 30, 38)')

  await expect(async () => {
    await choose('Locale', 'de-DE')
    await showFreight()
    await expect(story.getByLabel('Freight')).toHaveValue('32,39', { timeout: 3000 })
  }).toPass()
})
