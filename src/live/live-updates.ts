import { createStore } from 'zustand/vanilla'
import { type LiveFeed, type LiveState, ProtocolTransport, type RestAdapter } from '../adapters/contract.js'
import type { StateStore } from '../binding/contract.js'
import type { Schema } from '../data/contract.js'
import { RowbindError } from '../values/contract.js'
import { LiveSession } from './live-session.js'

/** Live updates that are running. */
export interface LiveUpdates {
  /** The connection's state, as a zustand store. */
  readonly store: StateStore<LiveState>
  /** Closes the connection for good. */
  stop(): void
}

export class SharedLive implements LiveFeed {
  readonly store = createStore<LiveState>(() => ({ status: 'stopped', error: undefined }))
  private readonly users = new Set<object>()
  private session: LiveSession | undefined

  private constructor(
    private readonly adapter: RestAdapter,
    private readonly transport: ProtocolTransport,
  ) {}

  static of<S extends Schema>(adapter: RestAdapter<S>): LiveFeed {
    const transport = adapter?.connection?.transport
    if (!(transport instanceof ProtocolTransport)) {
      const message =
        "Live updates need a RestAdapter that speaks rowbind's protocol, with no resources or transport."
      throw new RowbindError('Argument', message)
    }
    return (adapter.connection.live ??= new SharedLive(adapter.untyped, transport))
  }

  start(): () => void {
    const user = {}
    this.users.add(user)
    this.session ??= new LiveSession(this.adapter, this.transport, this.store)
    return () => {
      if (!this.users.delete(user) || this.users.size > 0) return
      const { session } = this
      this.session = undefined
      session!.stop()
    }
  }
}

/** Keeps what an adapter has filled up to date with other people's saves. Its server needs `live: true`. */
export function startLiveUpdates<S extends Schema>(adapter: RestAdapter<S>): LiveUpdates {
  const live = SharedLive.of(adapter)
  return { store: live.store, stop: live.start() }
}
