import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { compileColumn } from './compile.js'
import { ExpressionError, MAX_EXPRESSION_DEPTH, MAX_EXPRESSION_LENGTH, parseExpression } from './parser.js'
import { formatSort, parseSort } from './sort.js'
import { errorOf, evaluate, passing, plainScope } from './testing/plain-scope.js'

const PIECES =
  `X S 1 0 2.5 1e9 .5 'a' 'a*' '' ' null true NOT AND OR IN LIKE IS ( ( ) ) , . + - * / % = <> < >= [ ] \` # #1/2/2024# \\ ! @ &
  Len( IIF( IsNull( Substring( Convert( 'System.Int16' Sum( Parent Child`.split(/\s+/)

describe('parseExpression', () => {
  test('answers any text with a value or a placed error', () => {
    const soup = fc.array(fc.constantFrom(...PIECES), { maxLength: 9 }).map((pieces) => pieces.join(' '))
    const scope = plainScope({ X: 'int32', S: 'string' })
    const property = fc.property(fc.oneof(soup, soup, fc.string({ unit: 'binary' }), fc.string()), (text) => {
      try {
        const value = compileColumn(text, scope, { type: 'string' })({ X: 3, S: 'abc' })
        expect(value === null || typeof value === 'string').toBe(true)
      } catch (error) {
        if (!(error instanceof ExpressionError)) throw error
        expect(error.position).toBeGreaterThanOrEqual(0)
        expect(error.position).toBeLessThanOrEqual(text.length)
      }
    })
    fc.assert(property, { seed: 1, numRuns: 8000 })
  })

  test('keeps a chain flat', () => {
    const operands = [{ name: 'a' }, { operator: 'and', operands: [{}, {}, {}] }, { name: 'e' }]
    expect(parseExpression('a OR b AND c AND d OR e')).toMatchObject({ operator: 'or', operands })
  })

  test.each([
    ['Qty > > 5', 6],
    ["Name = 'open", 7],
    ['(1 + 2', 6],
    ['Qty 5', 4],
  ])('places the fault in %s', (text, position) => {
    expect(errorOf(() => parseExpression(text))).toMatchObject({ code: 'SyntaxError', position })
  })

  test('suggests the nearest function', () => {
    expect(() => parseExpression('Substr(a, 1, 2)')).toThrow("Did you mean 'Substring'?")
    expect(() => parseExpression('Cuont(a)')).toThrow("Did you mean 'Count'?")
  })
})

describe('limits', () => {
  const evens = (count) => Array.from({ length: count }, (_, index) => index * 2)

  test('5,000 OR terms and 10,000 IN values work', () => {
    const chain = (term) => evens(5000).map(term).join(' OR ')
    expect(
      passing(
        chain((n) => `X = ${n}`),
        'int32',
        [1, 9998, null],
      ),
    ).toEqual([9998])
    expect(
      passing(
        chain((n) => `(X > ${n} AND X < ${n + 2})`),
        'int32',
        [2, 9999],
      ),
    ).toEqual([9999])
    expect(passing(`X IN (${evens(10_000)})`, 'int32', [1, 19_998])).toEqual([19_998])
  })

  test.each([
    ['parentheses', (n) => `${'('.repeat(n)}1${')'.repeat(n)}`],
    ['sums', (n) => `1${' + 1'.repeat(n)}`],
    ['signs', (n) => `${'-'.repeat(n)}1`],
    ['NOTs', (n) => `${'NOT '.repeat(n)}true`],
    ['calls', (n) => `${'Trim('.repeat(n)}'a'${')'.repeat(n)}`],
    ['null tests', (n) => `1${' IS NULL'.repeat(n)}`],
  ])('%s work up to the depth limit and are refused past it', (_, nested) => {
    expect(evaluate(nested(MAX_EXPRESSION_DEPTH - 1)).value).not.toBeNull()
    for (const depth of [MAX_EXPRESSION_DEPTH, 100_000])
      expect(() => evaluate(nested(depth))).toThrow('levels deep')
  })

  test('text works up to the length limit and is refused past it', () => {
    const literal = (length) => `'${"''".repeat(length / 2 - 1)}'`
    expect(evaluate(literal(MAX_EXPRESSION_LENGTH)).value).toHaveLength(MAX_EXPRESSION_LENGTH / 2 - 1)
    expect(() => evaluate(literal(MAX_EXPRESSION_LENGTH + 2))).toThrow('at most 1000000 characters')
  })
})

test('any sort reads back from its text', () => {
  const column = fc.string({
    unit: fc.constantFrom('a', ' ', ',', '[', ']', '\\', ' DESC', 'asc'),
    minLength: 1,
  })
  const terms = fc.array(fc.record({ column, descending: fc.boolean() }), { maxLength: 3 })
  fc.assert(
    fc.property(terms, (sort) => void expect(parseSort(formatSort(sort))).toEqual(sort)),
    { seed: 2, numRuns: 2000 },
  )
})
