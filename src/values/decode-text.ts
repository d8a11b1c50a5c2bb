import { RowbindError } from './errors.js'

export interface DecodedText {
  text: string
  /** The encoding's standard name, such as `utf-8`, `utf-16le` or `windows-1252`. */
  encoding: string
  /** False when nothing named the encoding and the bytes are not Unicode, so it is a guess. */
  certain: boolean
}

/** What Windows-1252 has from 0x80 to 0x9F, where Latin-1 has control characters. */
const windows1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ'

/** The Unicode encoding that a file's first bytes give away: a byte order mark, or UTF-16's zeros. */
export function sniffEncoding(bytes: Uint8Array): string | undefined {
  const [a, b, c, d] = bytes
  if (a === 0xef && b === 0xbb && c === 0xbf) return 'utf-8'
  if (a === 0xff && b === 0xfe) return c === 0 && d === 0 ? 'utf-32le' : 'utf-16le'
  if (a === 0xfe && b === 0xff) return 'utf-16be'
  if (a === 0 && b === 0 && c === 0xfe && d === 0xff) return 'utf-32be'
  let even = 0
  let odd = 0
  const length = Math.min(bytes.length, 4096)
  for (let at = 0; at + 1 < length; at += 2) {
    if (bytes[at] === 0) even++
    if (bytes[at + 1] === 0) odd++
  }
  // Separators and line ends are ASCII in any script, so a share of the pairs has a zero.
  if (odd * 32 >= length && odd > even * 4) return 'utf-16le'
  if (even * 32 >= length && even > odd * 4) return 'utf-16be'
  return undefined
}

function decoderFor(label: string): TextDecoder {
  try {
    return new TextDecoder(label, { fatal: true })
  } catch {
    throw new RowbindError('Format', `The encoding "${label}" is not supported. Save as UTF-8.`)
  }
}

/** The text, or undefined when the bytes are not valid in the decoder's encoding. */
function tryDecode(bytes: Uint8Array, decoder: TextDecoder): string | undefined {
  let text: string
  try {
    // Streaming steers Node round its fast paths, which read Windows-1252 as Latin-1.
    const stream = decoder.encoding !== 'utf-8'
    text = decoder.decode(bytes, { stream }) + decoder.decode()
  } catch (error) {
    if (error instanceof TypeError) return undefined
    throw error
  }
  if (decoder.encoding !== 'windows-1252') return text
  return text.replace(/[\x80-\x9f]/g, (control) => windows1252[control.charCodeAt(0) - 0x80]!)
}

/** A code page would garble every accented letter of a UTF-8 file that has only a few stray bytes. */
function refuseDamagedUtf8(bytes: Uint8Array): void {
  const text = new TextDecoder().decode(bytes)
  let balance = 0
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at)
    if (code > 0x7f) balance += code === 0xfffd ? -1 : 1
  }
  if (balance <= 0) return
  const line = text.slice(0, text.indexOf('\ufffd')).split('\n').length
  throw new RowbindError(
    'Format',
    `The file is UTF-8, but line ${line} has a byte that is not. Mend that character, or name the file's encoding.`,
  )
}

/**
 * Reads bytes as text. The first bytes decide when they show a Unicode encoding; then the
 * `declared` encoding; then UTF-8 if the bytes are valid in it; and last, as a guess, Windows-1252.
 */
export function decodeText(bytes: Uint8Array, declared?: string): DecodedText {
  const sniffed = sniffEncoding(bytes)
  let decoder = decoderFor(sniffed ?? declared ?? 'utf-8')
  // A StringWriter declares UTF-16 whatever its text is then saved as.
  if (sniffed === undefined && decoder.encoding.startsWith('utf-16')) decoder = decoderFor('utf-8')
  const { encoding } = decoder
  const text = tryDecode(bytes, decoder)
  if (text !== undefined) return { text, encoding, certain: true }
  if (sniffed !== undefined || encoding !== 'utf-8') {
    throw new RowbindError('Format', `The file is not valid ${encoding} text. It may be damaged.`)
  }
  refuseDamagedUtf8(bytes)
  const guess = 'windows-1252'
  return { text: tryDecode(bytes, decoderFor(guess))!, encoding: guess, certain: false }
}
