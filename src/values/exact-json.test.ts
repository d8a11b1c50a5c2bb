import fc from 'fast-check'
import { expect, test } from 'vitest'
import { fromExactJson, parseExactJson, writeExactJson } from './exact-json.js'

test('numbers keep every digit, and text that looks like them stays text', () => {
  const number = fc
    .tuple(fc.bigInt(-(10n ** 25n), 10n ** 25n), fc.option(fc.bigInt(0n, 10n ** 20n)))
    .map(([whole, part]) => (part === null ? `${whole}` : `${whole || 1}.${part}1`))
  fc.assert(
    fc.property(number, fc.string(), (digits, text) => {
      const json = `{"n":${digits},"s":${JSON.stringify(text + digits)},"list":[${digits}]}`
      expect(writeExactJson(parseExactJson(json))).toBe(json)
      expect(fromExactJson('decimal', parseExactJson(json).n)).toBe(digits)
    }),
    { seed: 3, numRuns: 300 },
  )
})

test('a float column and an object column get floats', () => {
  const json = parseExactJson('{"a":[0.12345678901234567890123]}')
  expect(fromExactJson('double', json.a[0])).toBe(0.12345678901234568)
  expect(fromExactJson('object', json)).toEqual({ a: [0.12345678901234568] })
})
