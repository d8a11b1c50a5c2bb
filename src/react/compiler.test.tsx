// @vitest-environment jsdom
import { readFileSync } from 'node:fs'
import { transformSync } from '@babel/core'
import { screen } from '@testing-library/react'
import * as compilerRuntime from 'react/compiler-runtime'
import * as jsxRuntime from 'react/jsx-runtime'
import * as rowbind from 'rowbind/react'
import ts from 'typescript'
import { expect, test } from 'vitest'
import { button, field, retype, show } from '../../test/render.js'
import { openShop } from '../../test/shop.js'

function compile(path) {
  const { code } = transformSync(readFileSync(path, 'utf8'), {
    filename: path,
    configFile: false,
    parserOpts: { plugins: ['jsx'] },
    plugins: [['babel-plugin-react-compiler', { panicThreshold: 'all_errors' }]],
  })
  expect(code.match(/= _c\(\d+\)/g)).toHaveLength(2)
  const compilerOptions = {
    module: ts.ModuleKind.CommonJS,
    jsx: ts.JsxEmit.ReactJSX,
    target: ts.ScriptTarget.ES2023,
  }
  const modules = {
    'react/compiler-runtime': compilerRuntime,
    'react/jsx-runtime': jsxRuntime,
    'rowbind/react': rowbind,
  }
  const exports = {}
  new Function('require', 'exports', ts.transpileModule(code, { compilerOptions }).outputText)(
    (name) => modules[name],
    exports,
  )
  return exports
}

test('a screen that the React Compiler has memoised stays up to date', async () => {
  const { Screen } = compile('src/react/testing/compiled-screen.tsx')
  const { user } = show(<Screen ds={openShop()} />)
  const facts = () => screen.getByTestId('facts').textContent
  expect(facts()).toBe('0 19 3 0')
  await retype(user, 'Quantity', 'x{Enter}')
  expect(field('Quantity').title).toMatch(/whole number/)
  await retype(user, 'Quantity', '4{Enter}')
  expect([facts(), screen.getAllByRole('listitem')[0].textContent]).toEqual(['0 28 5 1', '18'])
  await user.click(button('Next'))
  expect([facts(), field('Quantity').value]).toEqual(['1 30 10 1', '10'])
  await user.click(button('Sort'))
  expect(facts()).toBe('2 30 10 1')
})
