import { realpathSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from '@playwright/test'
import { Application, entryPoints, pinned } from './support/application.js'
import { Declarations, type Export } from './support/declarations.js'
import { outputOf } from './support/run.js'

let app: Application
let root: string
let declarations: Declarations
let entries: { name: string; code: string; exports: Export[] }[]

const namesOf = (exports: Export[], kind: Export['kind']) =>
  exports
    .filter((each) => each.kind === kind)
    .map(({ name }) => name)
    .sort()

test.beforeAll(() => {
  app = new Application(...pinned('react', 'react-dom'))
  root = realpathSync(app.path('node_modules/rowbind'))
  declarations = new Declarations(entryPoints.map(({ types }) => join(root, types)))
  entries = entryPoints.map((entry) => ({
    ...entry,
    exports: declarations.exportsOf(join(root, entry.types)),
  }))
})

test('the exports are those in exports.txt, which `npm run update:exports` rewrites', () => {
  const sections = entries.map(({ name, exports }) => {
    const lines = (['value', 'type'] as const).flatMap((kind) =>
      namesOf(exports, kind).map((exported) => `  ${kind.padEnd(5)} ${exported}\n`),
    )
    return `${name}\n${lines.join('')}`
  })
  expect(sections.join('\n')).toMatchSnapshot('exports.txt')
})

test('the code exports exactly the values that are declared', () => {
  for (const { name, exports } of entries) {
    const listed = outputOf(app.evaluate(`console.log(Object.keys(await import('${name}')).join())`))
    expect(listed.trim().split(',').sort(), name).toEqual(namesOf(exports, 'value'))
  }
})

test('every export has a doc comment', () => {
  const bare = entries.flatMap(({ name, exports }) =>
    exports.filter(({ isDocumented }) => !isDocumented).map((each) => `${name}: ${each.name}`),
  )
  expect(bare).toEqual([])
})

test('no declaration that an entry point leads to has the type any', () => {
  expect(declarations.usesOfAny(join(root, 'dist'))).toEqual([])
})

test("every component and hook comes from a file that starts with 'use client'", () => {
  const read = (...path: string[]) => app.read(join('node_modules/rowbind', ...path))
  for (const { code } of entries.filter(({ name }) => name.startsWith('rowbind/react'))) {
    const files = [...read(code).matchAll(/ from "(\.[^"]+)"/g)].map((match) => match[1]!)
    expect(files).not.toEqual([])
    expect(files.filter((file) => !read(code, '..', file).startsWith('"use client"'))).toEqual([])
  }
})
