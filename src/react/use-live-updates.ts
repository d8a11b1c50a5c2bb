'use client'
import { useEffect, useSyncExternalStore } from 'react'
import type { LiveState, RestAdapter } from '../adapters/contract.js'
import type { Schema } from '../data/contract.js'
import { SharedLive } from '../live/contract.js'

/** Keeps what an adapter has filled up to date with other people's saves, while the component is mounted. */
export function useLiveUpdates<S extends Schema>(adapter: RestAdapter<S>): LiveState {
  const live = SharedLive.of(adapter)
  useEffect(() => live.start(), [live])
  return useSyncExternalStore(live.store.subscribe, live.store.getState, live.store.getInitialState)
}
