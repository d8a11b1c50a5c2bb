// Postcodes, telephone numbers and part numbers are often numbers under a format that puts their zeros back.

interface Section {
  readonly applies: ((value: number) => boolean) | undefined
  /** Literal text, and `null` for each place of a digit. There are none if the section is for a quantity. */
  readonly pieces: readonly (string | null)[] | undefined
  /** How many digits are shown at least. */
  readonly places: number
}

/** The sections of a format that makes codes of whole numbers. */
export type DigitMask = readonly Section[]

const TOKEN = /"[^"]*"|\[[^\]]*\]|[\\_*].|general|./gisu
const CONDITION = /^\[(<=|>=|<>|<|>|=)(-?[\d.]+)\]$/

function conditionOf(token: string): Section['applies'] {
  const [, operator, limit] = CONDITION.exec(token) ?? []
  if (operator === undefined) return undefined
  return (value) => operator.includes(value < Number(limit) ? '<' : value > Number(limit) ? '>' : '=')
}

function sectionOf(tokens: readonly string[]): Section {
  const applies = tokens.map(conditionOf).find(Boolean)
  const shown = tokens.filter((token) => !/^[[_*]/.test(token))
  const digits = shown.filter((token) => token === '0' || token === '#').join('')
  const places = digits.includes('0') ? digits.length - digits.indexOf('0') : 0
  const pieces = shown.map((token) =>
    token === '0' || token === '#' ? null : token.replace(/^\\|^"|"$/g, ''),
  )
  const inner = pieces.slice(pieces.indexOf(null), pieces.lastIndexOf(null)).join('')
  const prefix = pieces.slice(0, pieces.indexOf(null)).join('')
  const isQuantity = digits === '' || shown.some((token) => /^(?:[.,%?@e]|general)$/i.test(token))
  // A space or an apostrophe between digits only sets off thousands.
  const isCode = places > 1 || /\d/.test(prefix) || /[-/]/.test(inner)
  return { applies, pieces: isCode && !isQuantity ? pieces : undefined, places }
}

export function digitMaskOf(code: string): DigitMask | undefined {
  const sections: string[][] = [[]]
  for (const [token] of code.matchAll(TOKEN)) {
    if (token === ';') sections.push([])
    else sections.at(-1)!.push(token)
  }
  const mask = sections.map(sectionOf)
  return mask.some(({ pieces }) => pieces) ? mask : undefined
}

/** What a spreadsheet shows for these digits, or undefined if it shows them as a quantity. */
export function showDigits(digits: string, mask: DigitMask): string | undefined {
  const { pieces, places = 0 } = mask.find(({ applies }) => applies?.(Number(digits)) ?? true) ?? {}
  if (!pieces) return undefined
  const left = [...digits.padStart(places, '0')]
  const first = pieces.indexOf(null)
  let text = ''
  for (let i = pieces.length - 1; i >= 0; i--)
    text = (pieces[i] ?? (i === first ? left.join('') : (left.pop() ?? ''))) + text
  return text.trim()
}
