import {
  EVENT_STREAM,
  HEARTBEAT,
  LIVE_PATH,
  type LiveEvent,
  type LiveRequest,
  PROTOCOL_VERSION,
} from '../protocol/contract.js'
import { errorFor, type HttpClient, replyOf, TransportError, unlessCancelled } from '../adapters/contract.js'

/** A connection can die with no error, as when a laptop sleeps. */
const LONGEST_SILENCE = 3 * HEARTBEAT

/** Takes text in any pieces, and gives the data of each server-sent event that they complete. */
export class EventParser {
  private rest = ''
  private data: string[] = []
  private endedInReturn = false

  push(text: string): string[] {
    if (text === '') return []
    const lines = text.slice(this.endedInReturn && text[0] === '\n' ? 1 : 0).split(/\r\n|\n|\r/)
    this.endedInReturn = text.endsWith('\r')
    lines[0] = this.rest + lines[0]
    this.rest = lines.pop()!
    const events: string[] = []
    for (const line of lines) {
      if (line.startsWith('data:')) this.data.push(line.slice(line[5] === ' ' ? 6 : 5))
      else if (line === '' && this.data.length > 0) events.push(this.data.splice(0).join('\n'))
    }
    return events
  }
}

function eventFrom(data: string): LiveEvent {
  try {
    const event = JSON.parse(data) as LiveEvent
    if (typeof event.position === 'number' && Array.isArray(event.notices)) return event
  } catch {
    // The same fault as JSON of another form.
  }
  throw new TransportError('BadResponse', "The server's live event is not in the expected form.")
}

/** The events of one connection. `EventSource` will not do, since it can send no headers. */
export async function* readEvents(
  http: HttpClient,
  after: number | undefined,
  stopping: AbortSignal,
): AsyncGenerator<LiveEvent> {
  const url = http.urlOf(LIVE_PATH)
  const controller = new AbortController()
  const { signal } = controller
  const abort = (): void => controller.abort()
  const inTime = <T>(work: Promise<T>): Promise<T> => {
    const timer = setTimeout(abort, LONGEST_SILENCE)
    return unlessCancelled(work, signal)
      .catch((cause: unknown) => {
        const message = `The server cannot be reached for live updates (${url}).`
        throw new TransportError('Network', message, { cause, transient: true })
      })
      .finally(() => clearTimeout(timer))
  }
  if (stopping.aborted) return
  stopping.addEventListener('abort', abort)
  let reader: ReadableStreamDefaultReader<Uint8Array> | undefined
  try {
    const body = JSON.stringify({ protocol: PROTOCOL_VERSION, after } satisfies LiveRequest)
    const request = { method: 'POST', path: LIVE_PATH, body, headers: { Accept: EVENT_STREAM } }
    const response = await inTime(http.open(request, signal))
    if (!response.ok || !response.body || !response.headers.get('Content-Type')?.startsWith(EVENT_STREAM))
      throw errorFor(await inTime(replyOf(url, response)))
    reader = response.body.getReader()
    const decoder = new TextDecoder()
    const parser = new EventParser()
    for (;;) {
      const { done, value } = await inTime(reader.read())
      if (done) return
      for (const data of parser.push(decoder.decode(value, { stream: true }))) yield eventFrom(data)
    }
  } finally {
    stopping.removeEventListener('abort', abort)
    void reader?.cancel().catch(() => {})
    abort()
  }
}
