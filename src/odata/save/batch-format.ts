// One change set as a `$batch`, in either of its forms, and the parts of the reply.
import { isItem, type Reply, replyFrom } from '../../adapters/contract.js'
import { writeExactJson } from '../../values/contract.js'
import { JSON_TYPE } from '../service.js'

export interface Part {
  readonly id: string
  readonly method: string
  /** From the service's root, or from an earlier part, as in `$1/Lines`. */
  readonly url: string
  readonly headers: Readonly<Record<string, string>>
  readonly body: object | undefined
  readonly dependsOn: readonly string[]
}

export interface Batch {
  readonly body: string
  readonly headers: Record<string, string>
}

export interface Answer extends Reply {
  /** The id of the request's part that this answers. An error for the whole change set has no id. */
  readonly id: string | undefined
}

export function jsonBatch(parts: readonly Part[]): Batch {
  const requests = parts.map(({ dependsOn, ...part }) => ({
    ...part,
    atomicityGroup: 'save',
    headers: Object.fromEntries(
      Object.entries(part.headers).map(([name, text]) => [name.toLowerCase(), text]),
    ),
    dependsOn: dependsOn.length > 0 ? dependsOn : undefined,
  }))
  return { body: writeExactJson({ requests }), headers: { 'Content-Type': JSON_TYPE } }
}

/** JSON has no raw line break, so nothing that a user wrote can start a line as a boundary does. */
export function multipartBatch(parts: readonly Part[], key: string): Batch {
  const [outer, inner] = [`batch_${key}`, `changeset_${key}`]
  const lines = parts.flatMap(({ id, method, url, headers, body }) => [
    `--${inner}`,
    'Content-Type: application/http',
    'Content-Transfer-Encoding: binary',
    `Content-ID: ${id}`,
    '',
    `${method} ${url} HTTP/1.1`,
    // Headers refuses a line break, such as one in an ETag.
    ...Array.from(new Headers(headers), ([name, text]) => `${name}: ${text}`),
    '',
    body ? writeExactJson(body) : '',
  ])
  const start = [`--${outer}`, `Content-Type: multipart/mixed; boundary=${inner}`, '']
  return {
    body: [...start, ...lines, `--${inner}--`, `--${outer}--`, ''].join('\r\n'),
    headers: { 'Content-Type': `multipart/mixed; boundary=${outer}`, Accept: 'multipart/mixed' },
  }
}

/** The answers in a reply to a batch, or undefined if it is no such reply or has been cut off. */
export function answersIn(reply: Reply): Answer[] | undefined {
  try {
    return isItem(reply.json)
      ? jsonAnswers(reply.json.responses, reply.url)
      : multipartAnswers(reply.headers, reply.text, reply.url, 0)
  } catch (error) {
    // This is how Headers refuses a name or a value.
    if (error instanceof TypeError) return undefined
    throw error
  }
}

function jsonAnswers(responses: unknown, url: string): Answer[] | undefined {
  if (!Array.isArray(responses) || !responses.every(isItem)) return undefined
  const answers = responses.map(({ id, status, headers, body }) => {
    const text = typeof body === 'string' ? body : body === undefined ? '' : writeExactJson(body)
    const pairs = Object.entries(isItem(headers) ? headers : {})
    const reply = replyFrom(
      url,
      Number(status),
      headersOf(pairs.map(([name, value]) => [name, String(value)])),
      text,
      true,
    )
    return { ...reply, id: id === undefined || id === null ? undefined : String(id) }
  })
  return answers.every(({ status }) => status >= 100) ? answers : undefined
}

/** A service may write a key's letters into `Location` unescaped, which Headers would refuse. */
function headersOf(pairs: readonly (readonly [string, string])[]): Headers {
  return new Headers(
    pairs.map(([name, text]): [string, string] => [
      name.trim(),
      text.replace(/[^\0-\xff]+/gu, encodeURIComponent),
    ]),
  )
}

/** Splits a message at its first empty line. */
function split(message: string): { lines: string[]; rest: string } {
  const gap = /^\r?\n|\r?\n\r?\n/.exec(message)
  const head = gap ? message.slice(0, gap.index) : message
  return {
    lines: head.split(/\r?\n(?![ \t])/).filter(Boolean),
    rest: gap ? message.slice(gap.index + gap[0].length) : '',
  }
}

const headersIn = (lines: readonly string[]): Headers =>
  headersOf(
    lines.map((line) => [line.split(':', 1)[0]!, line.slice(line.indexOf(':') + 1).replace(/\r?\n/g, '')]),
  )

function multipartAnswers(headers: Headers, text: string, url: string, depth: number): Answer[] | undefined {
  const found = /^multipart\/.*?boundary=(?:"([^"]+)"|([^;\s]+))/is.exec(headers.get('Content-Type') ?? '')
  if (!found || depth > 1) return undefined
  const [, ...sections] = `\n${text}`.split(`\n--${found[1] ?? found[2]}`)
  if (!sections.pop()?.startsWith('--')) return undefined
  const answers = sections.map((section) => {
    const part = split(section.slice(section.indexOf('\n') + 1))
    const mime = headersIn(part.lines)
    if (/^multipart\//i.test(mime.get('Content-Type') ?? ''))
      return multipartAnswers(mime, part.rest, url, depth + 1)
    const { lines, rest } = split(part.rest)
    const status = /^HTTP\/\S+ (\d{3})/.exec(lines[0] ?? '')?.[1]
    if (!status) return undefined
    const reply = replyFrom(url, Number(status), headersIn(lines.slice(1)), rest.trim(), true)
    return [
      { ...reply, id: (mime.get('Content-ID') ?? reply.headers.get('Content-ID'))?.replace(/^<|>$/g, '') },
    ]
  })
  return answers.every((each) => each !== undefined) ? answers.flat() : undefined
}
