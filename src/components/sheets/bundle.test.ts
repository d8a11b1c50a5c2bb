import { build } from 'vite'
import { expect, test } from 'vitest'
import { entryPoints } from '../../../scripts/entry-points.js'

/** The source files and packages that everything an entry point exports leads to. */
async function modulesOf(name) {
  const modules = []
  await build({
    configFile: false,
    logLevel: 'silent',
    plugins: [
      {
        name: 'list',
        buildEnd() {
          modules.push(...this.getModuleIds())
        },
      },
    ],
    build: {
      write: false,
      minify: false,
      lib: { entry: entryPoints[name], formats: ['es'] },
      rolldownOptions: { external: (id) => !/^[./\0]|^[A-Za-z]:/.test(id) },
    },
  })
  return modules
}

const SHEETS = /\/sheets\/|^(fflate|papaparse|saxes)/
const REACT = /\/src\/(react|components)\/|^react/

test('only rowbind/react/sheets has both React and the sheets code', async () => {
  const [react, sheets, both] = await Promise.all(
    ['rowbind/react', 'rowbind/sheets', 'rowbind/react/sheets'].map(modulesOf),
  )
  expect(react.filter((id) => SHEETS.test(id))).toEqual([])
  expect(sheets.filter((id) => REACT.test(id))).toEqual([])
  expect(both).toEqual(expect.arrayContaining(['react', 'fflate']))
})
