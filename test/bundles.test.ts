import { build, type Rolldown } from 'vite'
import { expect, test } from 'vitest'
import { packageAliases } from '../scripts/entry-points.js'

const OPTIONAL =
  /\/src\/(?:components\/)?(undo|drafts|live|remote|odata|pivot|picture|running|studio|codegen|locales\/\w\w)[/.]/

/** The optional folders of which a page that imports these names carries some code. */
async function foldersShippedWith(core: string, react: string, more = '') {
  const page = `export { ${core} } from 'rowbind'\nexport { ${react} } from 'rowbind/react'\n${more}`
  const { output } = (await build({
    configFile: false,
    logLevel: 'silent',
    resolve: { alias: packageAliases },
    plugins: [
      {
        name: 'page',
        resolveId: (id) => (id === 'page' ? id : null),
        load: (id) => (id === 'page' ? page : null),
      },
    ],
    build: {
      write: false,
      minify: false,
      rolldownOptions: { input: 'page', preserveEntrySignatures: 'strict', external: [/^(react|@|zustand)/] },
    },
  })) as Rolldown.RolldownOutput
  const modules = output.flatMap((file) => (file.type === 'chunk' ? Object.entries(file.modules) : []))
  return [
    ...new Set(
      modules.flatMap(([id, { renderedLength }]) => (renderedLength > 0 && OPTIONAL.exec(id)?.[1]) || []),
    ),
  ]
}

test('a screen that uses no undo, drafts, live updates, remote lists or OData ships none', async () => {
  const screen = 'useBindingSource, DataGrid, DataForm, BindingNavigator, EditDialog, ConflictDialog'
  expect(await foldersShippedWith('DataSet, BindingSource, RestAdapter', screen)).toEqual([])
})

test('each of them comes alone', async () => {
  expect(await foldersShippedWith('Drafts', 'TextBox', "export { de } from 'rowbind/locales'")).toEqual([
    'drafts',
    'locales/de',
  ])
})
