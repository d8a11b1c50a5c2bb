import fc from 'fast-check'
import { expect, test } from 'vitest'
import { ScrollMap } from './scroll-map.js'

test('every line can be revealed, and the ends of the scrollbar are the ends of the lines', () => {
  fc.assert(
    fc.property(
      fc.integer({ min: 50, max: 5_000_000 }),
      fc.integer({ min: 20, max: 60 }),
      fc.nat(),
      fc.nat(),
      (count, rowHeight, pick, from) => {
        const map = new ScrollMap(count, rowHeight, 500, [
          { line: 3, height: 210 },
          { line: 40, height: 95 },
        ])
        const line = pick % count
        const offset = map.reveal(line, map.clamp(from))
        expect(map.topOf(line)).toBeGreaterThanOrEqual(offset)
        expect(map.topOf(line + 1)).toBeLessThanOrEqual(offset + 500)
        expect([map.lineAt(map.topOf(line)), map.lineAt(map.topOf(line + 1) - 1)]).toEqual([line, line])
        expect(map.height).toBeLessThanOrEqual(4_000_000)
        expect(map.lineAt(map.toOffset(map.height - 500) + 499)).toBe(count - 1)
      },
    ),
    { seed: 5, numRuns: 300 },
  )
})
