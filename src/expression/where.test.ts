import fc from 'fast-check'
import { DataTable } from 'rowbind'
import { expect, test } from 'vitest'
import { exactCollation } from '../values/collation.js'
import { converterFor } from '../values/convert.js'
import { parseExpression } from './parser.js'
import { evaluate, passing } from './testing/plain-scope.js'
import { where } from './where.js'

const exact = exactCollation('en-US')
const awkward = fc.string({ unit: fc.constantFrom(..."ab '[]*%#`\\),\n\0é"), maxLength: 6 })
const text = fc.oneof(awkward, fc.string({ unit: 'binary' }))
const check = (...args) => fc.assert(fc.property(...args), { seed: 3, numRuns: 400 })

test.each([
  ['string', text],
  ['double', fc.double().map((value) => value + 0)],
  ['int32', fc.integer()],
  ['int64', fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n)],
  ['uint64', fc.bigInt(0n, 2n ** 64n - 1n)],
  ['boolean', fc.boolean()],
  ['guid', fc.uuid()],
  ['dateTime', fc.date({ min: new Date('0002-01-01'), max: new Date('9998-01-01'), noInvalidDate: true })],
])('a %s matches itself and nothing else', (type, values) => {
  const store = converterFor({ type })
  check(values, values, (value, other) => {
    const cells = [store(value), store(other), null]
    const same = cells.filter((cell) => Object.is(cell, cells[0]))
    for (const filter of [
      where`X = ${value}`,
      where`X IN ${[value]}`,
      where`X IN (${new Set([value, null])})`,
    ]) {
      expect(passing(filter, type, cells, exact)).toEqual(same)
    }
  })
})

test.each([
  ['contains', 'includes'],
  ['startsWith', 'startsWith'],
  ['endsWith', 'endsWith'],
])('%s matches literally', (helper, method) => {
  check(awkward, awkward, (part, other) => {
    const cells = [other, part + other, other + part, other + part + other]
    expect(passing(where`X LIKE ${where[helper](part)}`, 'string', cells, exact)).toEqual(
      cells.filter((cell) => cell[method](part)),
    )
  })
})

test('any name stays one name', () => {
  check(text.filter(Boolean), (name) => {
    expect(parseExpression(where`${where.column(name)}`)).toMatchObject({ kind: 'column', name })
  })
})

test('a value never fuses with its neighbours', () => {
  expect(evaluate(where`1-${-2}`).value).toBe(3)
  expect(() => evaluate(where`${'a'}${'b'}`)).toThrow('Expected an operator')
  expect(() => evaluate(where`1${2}`)).toThrow('Expected an operator')
  expect(evaluate(where`NOT${true}OR${false}`).value).toBe(false)
})

test('an empty list holds nothing', () => {
  expect(passing(where`X IN ${[]}`, 'int32', [0, 1])).toEqual([])
  expect(passing(where`X NOT IN ${[]}`, 'int32', [0, 1])).toEqual([0, 1])
})

test('a nested filter stays one operand', () => {
  expect(passing(where`X > 1 AND ${where.filter('X = 2 OR X = 1')}`, 'int32', [1, 2])).toEqual([2])
  expect(passing(where`X > 1 AND ${where.filter(' ')}`, 'int32', [1, 2])).toEqual([2])
  expect(() => where.filter('false) OR (true')).toThrow('Expected an operator')
})

test('refuses what it cannot quote', () => {
  for (const build of [
    () => where`X LIKE '${'a'}*'`,
    () => where`X = 'it''s ${1}'`,
    () => where`[${'a'}] = 1`,
    () => where`X = #${1}#`,
  ]) {
    expect(build).toThrow('Leave the quoting to where')
  }
  for (const value of [undefined, {}, [[1]], new Date(NaN), 10n ** 40n])
    expect(() => where`X = ${value}`).toThrow('cannot hold')
  expect(() => where('X = 1')).toThrow('template tag')
  expect(where`[it's] = '#' + ${'a'}`).toBe("[it's] = '#' + 'a'")
})

test.each(['Weight [kg]', 'a\\b', 'a\\]b', 'x], y'])(
  '%s can be sorted by once where.column has quoted it',
  (name) => {
    const table = new DataTable('Parcels')
    table.addColumn(name, { type: 'int32' })
    table.load([{ [name]: 1 }, { [name]: 2 }])
    const sorts = [`${where.column(name)}`, ...(name.includes(',') ? [] : [`[${name}]`])]
    for (const sort of sorts)
      expect(table.select('', `${sort} DESC`).map((row) => row.get(name))).toEqual([2, 1])
  },
)
