import { setImmediate as nextTurn } from 'node:timers/promises'
import type { Backend, Fetch } from './backends.js'

export const FAULTS = ['lostRequest', 'lostReply', 'lateReply', 'gatewayPage', 'doubled', 'lateCopy'] as const
export type Fault = (typeof FAULTS)[number]

/** Turns of the event loop with no request under way, after which a page has nothing more to do. */
const CALM_TURNS = 3

/** One page's network. It can spoil the next write or read, and keeps what is late until `deliver`. */
export class Line {
  nextWrite: Fault | undefined
  nextRead: Fault | undefined
  isCut = false
  private readonly underWay = new Set<Promise<unknown>>()
  private readonly late: (() => void)[] = []

  constructor(private readonly backend: Backend) {}

  readonly fetch: Fetch = async (url, init) => {
    if (url.endsWith('/live')) return this.backend.send(url, init)
    const kind = this.backend.isWrite(url, init) ? 'nextWrite' : 'nextRead'
    const fault = this[kind]
    this[kind] = undefined
    const send = () => this.send(url, { ...init, signal: null })
    if (fault === 'doubled') void send().catch(() => {})
    if (fault === 'lateCopy') this.late.push(() => void send().catch(() => {}))
    if (this.isCut || fault === 'lostRequest' || fault === 'lateCopy') throw new TypeError('fetch failed')
    const response = await send()
    if (fault === 'lateReply') await new Promise<void>((arrive) => this.late.push(arrive))
    if (this.isCut || fault === 'lostReply') throw new TypeError('fetch failed')
    return fault === 'gatewayPage' ? new Response('<h1>Bad Gateway</h1>', { status: 502 }) : response
  }

  deliver() {
    for (const arrive of this.late.splice(0)) arrive()
  }

  async calm() {
    for (let turns = 0; turns < CALM_TURNS; turns = this.underWay.size > 0 ? 0 : turns + 1) {
      await Promise.allSettled(this.underWay)
      await nextTurn()
    }
  }

  private send(url: string, init: RequestInit): Promise<Response> {
    const reply = this.backend
      .send(url, init)
      .then(async (response) => new Response((await response.text()) || null, response))
      .finally(() => this.underWay.delete(reply))
    this.underWay.add(reply)
    return reply
  }
}
