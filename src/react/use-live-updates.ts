'use client'
import { useEffect, useSyncExternalStore } from 'react'
import type { LiveState } from '../adapters/live/live-session.js'
import { SharedLive } from '../adapters/live/live-updates.js'
import type { RestAdapter } from '../adapters/rest-adapter.js'
import type { Schema } from '../data/schema.js'

/** Keeps what an adapter has filled up to date with other people's saves, while the component is mounted. */
export function useLiveUpdates<S extends Schema>(adapter: RestAdapter<S>): LiveState {
  const live = SharedLive.of(adapter)
  useEffect(() => live.start(), [live])
  return useSyncExternalStore(live.store.subscribe, live.store.getState, live.store.getInitialState)
}
