'use client'
import { useEffect, useMemo } from 'react'
import { Drafts } from '../drafts/contract.js'
import type { RestAdapter } from '../adapters/contract.js'
import type { Schema } from '../data/contract.js'

/** Keeps drafts while the component is mounted. `key` names the user; while it is undefined, nothing is kept. */
export function useDrafts<S extends Schema>(
  adapter: RestAdapter<S>,
  key: string | undefined,
): Drafts<S> | undefined {
  const drafts = useMemo(() => (key === undefined ? undefined : new Drafts(adapter, key)), [adapter, key])
  useEffect(() => drafts?.start(), [drafts])
  return drafts
}
