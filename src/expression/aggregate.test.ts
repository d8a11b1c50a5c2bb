import fc from 'fast-check'
import { expect, test } from 'vitest'
import { createCollation } from '../values/collation.js'
import { decimal } from '../values/decimal.js'
import { createAggregator } from './aggregate.js'

const collation = createCollation('en-US', false)
const NUMERIC = ['sum', 'avg', 'min', 'max', 'count', 'var']

function over(aggregate, type, values) {
  const aggregator = createAggregator(aggregate, type, collation)
  for (const value of values) aggregator.add(value)
  return aggregator
}

test.each([
  ['int32', fc.integer({ min: -3, max: 3 }), NUMERIC],
  ['int64', fc.bigInt(-(2n ** 55n), 2n ** 55n), NUMERIC],
  ['double', fc.constantFrom(0.1, 0.2, -0, 0, 1e20, NaN), NUMERIC],
  [
    'decimal',
    fc
      .tuple(fc.integer({ min: -99, max: 99 }), fc.constantFrom(1, 4, 7))
      .map(([a, b]) => decimal.divide(a, b)),
    NUMERIC,
  ],
  ['string', fc.constantFrom('a', 'A', 'a ', 'b'), ['min', 'max', 'count']],
])('a running aggregate of %s equals a fresh one whenever it says so', (type, value, aggregates) => {
  const values = fc.array(fc.option(value), { minLength: 1, maxLength: 6 })
  const property = fc.property(fc.constantFrom(...aggregates), values, fc.nat(), (aggregate, cells, pick) => {
    const running = over(aggregate, type, cells)
    if (!running.orderMatters)
      expect(over(aggregate, type, cells.toReversed()).result()).toBe(running.result())
    const [removed] = cells.splice(pick % cells.length, 1)
    if (running.remove(removed)) expect(running.result()).toBe(over(aggregate, type, cells).result())
  })
  fc.assert(property, { seed: 4, numRuns: 600 })
})

test('money is summed incrementally', () => {
  const sum = over('sum', 'decimal', ['0.1', '0.2', '19.99'])
  expect([sum.remove('19.99'), sum.orderMatters, sum.result()]).toEqual([true, false, '0.3'])
})

test('time spans add up', () => {
  expect(over('sum', 'timeSpan', ['23:00:00', '02:00:01']).result()).toBe('1.01:00:01')
  expect(over('avg', 'timeSpan', ['23:00:00', '02:00:01']).result()).toBe('12:30:00.5000000')
})
