import { type DigitMask, digitMaskOf } from './digit-masks.js'

/** What a cell's number format says that its number is. */
export type NumberMeaning = 'number' | 'date' | 'time' | 'duration' | DigitMask

const inRange = (id: number, ...ranges: [number, number][]): boolean =>
  ranges.some(([from, to]) => id >= from && id <= to)

/** The built-in formats are listed in ECMA-376 part 1, 18.8.30. */
function builtIn(id: number): NumberMeaning {
  if (id === 46) return 'duration'
  if (inRange(id, [18, 21], [32, 35], [45, 47], [55, 56])) return 'time'
  return inRange(id, [14, 22], [27, 36], [50, 58], [71, 81]) ? 'date' : 'number'
}

export function meaningOf(id: number, code: string | undefined): NumberMeaning {
  if (code === undefined) return builtIn(id)
  if (code.length > 255) return 'number'
  if (/\[(?:h+|m+|s+)\]/i.test(code)) return 'duration'
  const letters = code.replace(/"[^"]*"|\[[^\]]*\]|[\\_*].|general|am\/pm/gi, '')
  if (/[yd]/i.test(letters) || (/m/i.test(letters) && !/[hs]/i.test(letters))) return 'date'
  if (/[hs]/i.test(letters)) return 'time'
  return digitMaskOf(code) ?? 'number'
}
