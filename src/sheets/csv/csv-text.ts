import { decodeText, describeValue, RowbindError } from '../../values/contract.js'
import { FileError, type Note } from '../phrases.js'
import { isZip, refuseOldWorkbook } from '../file-kind.js'
import { bytesOf, checkSize } from '../sheet.js'

const INSPECTED = 1_000_000
/** Western words have an accent here and there. Other scripts, read as Windows-1252, have nothing else. */
const ANOTHER_SCRIPT = /(?!(.)\1\1)[\xa1-\xff\u0152-\u2122]{4}|[\x81\x8d\x8f\x90\x9d]/

/** Web pages are often saved under the name of a spreadsheet, and would be read as one column of markup. */
const OTHER_FORMATS = [
  [/^\s*<(?:!doctype html|html|table)\b/i, 'a web page'],
  [/^\s*<\?xml\b/, 'XML'],
  [/^\s*(?:\[\s*)?\{\s*"[^"]*"\s*:/, 'JSON'],
] as const

function sampleAt(text: string, index: number): string {
  const line = text.slice(0, index).split(/\r\n|\r|\n/).length
  const before = /[^\s,;"]*$/.exec(text.slice(Math.max(0, index - 20), index))![0]
  const after = /^[^\r\n\t,;"]*/.exec(text.slice(index, index + 20))![0]
  return `line ${line} has ${describeValue(before + after)}`
}

/** Throws if the guessed encoding is plainly wrong. Otherwise it gives a warning that the encoding was guessed. */
function judgeGuess(text: string): string {
  const start = text.slice(0, INSPECTED)
  const advice = 'Save it as UTF-8, or state its encoding.'
  const foreign = start.search(ANOTHER_SCRIPT)
  if (foreign >= 0) {
    throw new FileError(
      'Format',
      `The file's encoding is neither UTF-8 nor Windows-1252, in which ${sampleAt(start, foreign)}. ${advice}`,
      (say) => say.wrongEncoding,
    )
  }
  const accent = start.search(/[^\0-\x7f]/)
  const example = accent < 0 ? '' : `: ${sampleAt(start, accent)}`
  return `The file is not UTF-8 and was read as Windows-1252${example}. If that is wrong, state its encoding.`
}

function decode(bytes: Uint8Array, encoding: string | undefined): ReturnType<typeof decodeText> {
  try {
    return decodeText(bytes, encoding)
  } catch (cause) {
    if (!(cause instanceof RowbindError)) throw cause
    throw new FileError(cause.code, cause.message, (say) => say.wrongEncoding, { cause })
  }
}

/** The text of a delimited file, without a byte order mark or the end mark of DOS. */
export function csvText(
  input: string | Uint8Array | ArrayBuffer,
  encoding: string | undefined,
): { text: string; warnings: Note[] } {
  const warnings: Note[] = []
  let text: string
  if (typeof input === 'string') {
    checkSize(input.length)
    text = input
  } else {
    const bytes = bytesOf(input)
    checkSize(bytes.length)
    refuseOldWorkbook(bytes)
    if (isZip(bytes))
      throw new RowbindError('Format', 'This is a workbook or an archive, not text. Use readXlsx.')
    const decoded = decode(bytes, encoding)
    text = decoded.text
    if (!decoded.certain) warnings.push({ message: judgeGuess(text), phrase: (say) => say.guessedEncoding })
  }
  const other = OTHER_FORMATS.find(([start]) => start.test(text.slice(0, 1000)))?.[1]
  if (other)
    throw new FileError(
      'Format',
      `This is ${other}, not CSV or a workbook. Save it as .xlsx or CSV.`,
      (say) => say.notSpreadsheet,
    )
  return {
    text: text.slice(text.startsWith('\ufeff') ? 1 : 0, text.endsWith('\x1a') ? -1 : undefined),
    warnings,
  }
}
