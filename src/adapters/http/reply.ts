import { decodeText, parseExactJson } from '../../values/contract.js'

/** A reply that has been read to its end. */
export interface Reply {
  /** The address that was asked for. */
  readonly url: string
  /** Set if the answer came from this other address, which a write may have reached as a GET. */
  readonly redirectedTo?: string
  /** Set for a server that does not speak rowbind's protocol. Its numbers keep their digits, as `LongNumber`s. */
  readonly isForeign: boolean
  readonly status: number
  readonly ok: boolean
  readonly headers: Headers
  readonly text: string
  /** Undefined unless the text is JSON. */
  readonly json: unknown
}

export type JsonObject = Readonly<Record<string, unknown>>

export function isItem(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof Number)
}

export function replyFrom(
  url: string,
  status: number,
  headers: Headers,
  text: string,
  isForeign = false,
): Reply {
  let json: unknown
  try {
    json = isForeign ? parseExactJson(text) : JSON.parse(text)
  } catch {
    json = undefined
  }
  return { url, isForeign, status, ok: status >= 200 && status < 300, headers, text, json }
}

export async function replyOf(url: string, response: Response, isForeign = false): Promise<Reply> {
  const { status, headers, redirected } = response
  const text = isForeign
    ? textOf(new Uint8Array(await response.arrayBuffer()), headers)
    : await response.text()
  return {
    ...replyFrom(url, status, headers, text, isForeign),
    redirectedTo: redirected ? response.url : undefined,
  }
}

/** Many servers name a code page and send UTF-8, so what is valid UTF-8 is read as that. */
function textOf(bytes: Uint8Array, headers: Headers): string {
  const start = String.fromCharCode(...bytes.subarray(0, 200))
  const charset = /charset\s*=\s*"?([\w.:-]+)/i.exec(headers.get('Content-Type') ?? '')?.[1]
  const declared = charset ?? /^<\?xml[^>]*\sencoding\s*=\s*["']([^"']+)/.exec(start)?.[1]
  for (const encoding of [undefined, declared]) {
    try {
      const { text, certain } = decodeText(bytes, encoding)
      if (certain) return text
    } catch {
      // The next way of reading it may work.
    }
  }
  return new TextDecoder().decode(bytes)
}
