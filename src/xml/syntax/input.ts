import { decodeText, describeValue, RowbindError } from '../../values/contract.js'
import { MAX_SIZE } from '../limits.js'
import { atPlace, type Warnings, XmlError } from '../problems.js'

/** A document's text or bytes. */
export type XmlInput = string | Uint8Array | ArrayBuffer

const START = { line: 1, position: 1 }
const DECLARED = /^\s*<\?xml[^>]*\sencoding\s*=\s*["']([^"']+)/

/** The text of a document. `encoding` overrides the one that it declares. */
export function textOf(input: XmlInput, encoding: string | undefined, warnings: Warnings): string {
  const size = typeof input === 'string' ? input.length : input?.byteLength
  if (typeof size !== 'number') {
    throw new RowbindError('Argument', `XML must be given as text or bytes, not ${describeValue(input)}.`)
  }
  if (size > MAX_SIZE) {
    const [actual, limit] = [size, MAX_SIZE].map((bytes) => Math.ceil(bytes / 2 ** 20))
    throw new XmlError('Xml', `The document has ${actual} MB, and the limit is ${limit} MB. Split it.`, START)
  }
  const text = typeof input === 'string' ? input : decode(input, encoding, warnings)
  // Pasted XML often has space before its declaration. Blanking the declaration keeps every position.
  const pasted = /^\s+<\?xml\s[^>]*>/.exec(text)?.[0]
  return pasted ? pasted.replace(/[^\r\n]/g, ' ') + text.slice(pasted.length) : text
}

function decode(input: Uint8Array | ArrayBuffer, encoding: string | undefined, warnings: Warnings): string {
  const bytes = ArrayBuffer.isView(input) ? input : new Uint8Array(input)
  const declared = encoding ?? DECLARED.exec(String.fromCharCode(...bytes.subarray(0, 256)))?.[1]
  const { text, certain } = atPlace(START, () => decodeText(bytes, declared))
  if (!certain) {
    const message = `The file is not valid UTF-8, so it was read as Windows-1252. If its letters look wrong, give the encoding option.`
    warnings.add('encoding', message, START)
  }
  return text
}
