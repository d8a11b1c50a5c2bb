import { shallow } from 'zustand/vanilla/shallow'
import { createStore, type StoreApi } from 'zustand/vanilla'
import { Emitter } from '../data/contract.js'
import type { SourceState } from './source-state.js'

/** Tells the outside of a binding source's state: its store when that differs, and subscribers at any change. */
export class Publisher {
  private created: StoreApi<SourceState> | undefined
  private readonly listeners = new Emitter<{ changed: void }>()
  private suspensions = 0

  constructor(private readonly readState: () => SourceState) {}

  get store(): StoreApi<SourceState> {
    return (this.created ??= createStore(this.readState))
  }

  get isSuspended(): boolean {
    return this.suspensions > 0
  }

  suspend(by: 1 | -1): void {
    this.suspensions = Math.max(0, this.suspensions + by)
  }

  subscribe(listener: () => void): () => void {
    return this.listeners.on('changed', listener)
  }

  publish(onError: (error: unknown) => void): void {
    if (this.isSuspended) return
    if (this.created) {
      const previous = this.created.getState()
      const state = this.readState()
      const sameErrors =
        state.errors.length === previous.errors.length &&
        state.errors.every((error, i) => shallow(error, previous.errors[i]))
      const next = sameErrors ? { ...state, errors: previous.errors } : state
      try {
        if (!shallow(next, previous)) this.created.setState(next, true)
      } catch (error) {
        onError(error)
      }
    }
    this.listeners.emit('changed', undefined, onError)
  }
}
