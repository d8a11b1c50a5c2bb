import { LongNumber, parseExactJson, RowbindError, significantDigits } from '../../values/contract.js'

const PLAIN_NUMBER = /^-?\d{1,500}(?:\.\d{1,500})?$/
/** A float is written with up to 17 digits, so only more than that were never one. */
const FLOAT_DIGITS = 17

function revive(text: string): unknown {
  const float = Number(text)
  if (!PLAIN_NUMBER.test(text)) return float
  if (!text.includes('.')) return BigInt(text)
  const digits = significantDigits(text)
  const isFloat =
    digits.length <= FLOAT_DIGITS && significantDigits(float.toPrecision(digits.length)) === digits
  return isFloat ? float : new LongNumber(text)
}

function syntaxError(text: string, { message }: Error): RowbindError {
  // V8 gives either a position or the text around the fault.
  const [, position] = /at position (\d+)/.exec(message) ?? []
  const [, cut, excerpt] =
    /^Unexpected token .+?, (\.\.\.)?"(.*)"(?:\.\.\.)? is not valid JSON$/s.exec(message) ?? []
  let at = position === undefined ? text.length : Number(position)
  if (excerpt !== undefined)
    at = cut ? text.indexOf(excerpt) + 10 : Math.max(0, text.indexOf(message.charAt(18)))
  const lines = text.slice(0, at).split(/\r\n|\r|\n/)
  const reason = message.replace(/ in JSON at .*| at position.*|, (?:\.\.\.)?".*/s, '')
  return new RowbindError(
    'Format',
    `Line ${lines.length}, column ${lines.at(-1)!.length + 1}: This is not valid JSON. ${reason}.`,
  )
}

/** As `JSON.parse`, but what a number would round is a bigint or a `LongNumber`, and a fault has its place. */
export function parseJson(text: string): unknown {
  try {
    return parseExactJson(text, revive)
  } catch (error) {
    throw syntaxError(text, error as Error)
  }
}
