import fc from 'fast-check'
import { expect, test } from 'vitest'
import { createIdempotencyKey, timeOfKey } from './idempotency-key.js'

test('a key gives back its time, and differs from another of the same time', () => {
  fc.assert(
    fc.property(fc.integer({ min: 0, max: 2 ** 48 - 1 }), (time) => {
      const key = createIdempotencyKey(time)
      expect(timeOfKey(key)).toBe(time)
      expect(createIdempotencyKey(time)).not.toBe(key)
    }),
    { seed: 1 },
  )
})

test.each(['', 'abc', crypto.randomUUID(), `${createIdempotencyKey()}0`])(
  'text that is no key has no time (%#)',
  (text) => {
    expect(timeOfKey(text)).toBeUndefined()
  },
)
