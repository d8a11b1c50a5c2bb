/** What a cell's number format says that its number is. `zeros` pads it, as for a postal code. */
export type NumberMeaning = 'number' | 'date' | 'time' | 'duration' | { readonly zeros: string }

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
  const zeros = code.replace(/[\\"]/g, '')
  return /^0[0 -]*0$/.test(zeros) ? { zeros } : 'number'
}

/** Shows digits in a format such as `00000-0000`. */
export function padDigits(digits: string, zeros: string): string {
  const places = zeros.replace(/[^0]/g, '').length
  const padded = digits.padStart(places, '0')
  let at = padded.length - places
  return padded.slice(0, at) + zeros.replace(/0/g, () => padded[at++]!)
}
