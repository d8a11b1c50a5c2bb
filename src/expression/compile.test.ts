import { expect, test } from 'vitest'
import { exactCollation } from '../values/collation.js'
import { compileColumn, compileFilter, compileTyped } from './compile.js'
import { errorOf, evaluate, passing, plainScope } from './testing/plain-scope.js'

// The recorded cases cover ADO.NET's rules. These cover the types and choices that they cannot.

test.each([
  ['date', 'X = #3/1/2026#', '2026-03-01', '2026-03-02'],
  ['date', "X < '2026-03-01T09:00:00'", '2026-03-01', '2026-03-02'],
  ['date', "X IN ('2026-03-01')", '2026-03-01', '2026-03-02'],
  ['dateTimeOffset', "X = '2026-03-01T10:00:00Z'", '2026-03-01T11:00:00+01:00', '2026-03-01T10:00:00+01:00'],
  [
    'dateTimeOffset',
    'X > DateTimeOffset(#3/1/2026#, 2, 0)',
    '2026-02-28T23:00:00+00:00',
    '2026-03-01T00:00:00+03:00',
  ],
  ['timeSpan', "X > '23:00:00'", '1.00:00:00', '-2.00:00:00'],
  ['uri', "X LIKE 'https:*'", 'https://example.com/', 'ftp://example.com/'],
  ['char', "X = 'a'", 'A', 'b'],
  ['single', 'X = 0.1', 0.1, 0.2],
  ['double', 'X < 0', NaN, 0],
  ['object', 'X > 5', 6n, 4.5],
  ['int32', 'X + 1 NOT IN (2)', 2, 1],
  ['decimal', 'Abs(X) > 1', '-1.5', '-0.5'],
])('filters a %s with %s', (type, filter, kept, dropped) => {
  expect(passing(filter, type, [kept, dropped, null])).toEqual([kept])
})

test("a column's own collation wins", () => {
  const column = { type: 'string', collation: exactCollation('en-US') }
  for (const filter of ["X = 'a'", "'a' = X", "X IN ('a')", "X LIKE '*a'", "X = 'b' OR X = 'a'"]) {
    expect(passing(filter, column, ['a', 'A', 'a '])).toEqual(['a'])
  }
})

test('a test of one coded column is memoized as a whole', () => {
  const tests = []
  const memoize = (compute) => {
    tests.push(compute)
    return (row) => compute(row.X)
  }
  const scope = plainScope({ X: { type: 'string', memoize }, N: 'int32' })
  const filter = compileFilter("(Len(X) > 2 OR X LIKE 'a*') AND N > 1", scope)
  expect(tests).toHaveLength(1)
  expect(['a', 'b', 'bcd', null].map((X) => filter({ X, N: 2 }))).toEqual([true, false, true, false])
})

test('a computed column takes its scale and keeps to its precision', () => {
  const read = compileColumn('X / 8', plainScope({ X: 'decimal' }), {
    type: 'decimal',
    precision: 4,
    scale: 2,
  })
  expect(read({ X: '-1' })).toBe('-0.13')
  expect(errorOf(() => read({ X: '800' })).code).toBe('Evaluate')
})

test('decimals that share a double still compare exactly', () => {
  const column = { type: 'decimal', nearestDouble: ({ X }) => (X === null ? null : Number(X)) }
  const cells = ['0.09', '0.1', '0.10000000000000000001', '0.2', null]
  expect(passing('X > 0.1', column, cells)).toEqual(['0.10000000000000000001', '0.2'])
  expect(passing('0.1 >= X', column, cells)).toEqual(['0.09', '0.1'])
  expect(passing('X = 0.1', column, cells)).toEqual(['0.1'])
})

test('a sign is never dropped', () => {
  const scope = { ...plainScope({}), tableAggregate: () => ({ type: 'int64', read: () => 5n }) }
  expect(compileTyped('-Sum(X)', scope)({}).value).toBe(-5n)
  expect(evaluate("-Convert(5, 'System.UInt16')").value).toBe(-5)
})

test('an error in a row or a name has its place', () => {
  expect(errorOf(() => passing('1 + 5 % X = 1', 'int32', [0]))).toMatchObject({
    code: 'DivideByZero',
    position: 6,
  })
  expect(errorOf(() => passing('X = Y', 'int32', []))).toMatchObject({ code: 'Evaluate', position: 4 })
})
