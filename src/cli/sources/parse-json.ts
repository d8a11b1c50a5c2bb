import { RowbindError } from '../../values/contract.js'

/** Text or a number. Text is matched only so that digits inside it are passed over. */
const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g
const LONG_INTEGER = '\0integer'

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

/** As `JSON.parse`, but an integer that a number would round is a bigint, and a fault has its line and column. */
export function parseJson(text: string): unknown {
  let json: unknown
  try {
    json = JSON.parse(text)
  } catch (error) {
    throw syntaxError(text, error as Error)
  }
  if (!/(?<![\d."])\d{16}/.test(text)) return json
  const marked = text.replace(TOKEN, (token) =>
    /^-?\d{16,1000}$/.test(token) && !Number.isSafeInteger(Number(token))
      ? JSON.stringify({ [LONG_INTEGER]: token })
      : token,
  )
  return JSON.parse(marked, (_, value: Record<string, unknown> | null) => {
    const digits = value?.[LONG_INTEGER]
    return typeof digits === 'string' && /^-?\d{16,1000}$/.test(digits) ? BigInt(digits) : value
  })
}
