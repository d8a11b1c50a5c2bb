import { createStore, promisifyRequest } from 'idb-keyval'
import type { Parts } from './format.js'

/** Changes to one draft. A part whose value is undefined is deleted. */
export interface DraftWrite {
  readonly id: string
  /** Deletes all its parts first. */
  readonly replace: boolean
  readonly parts: Parts
}

/** Where one user's drafts are kept, and who has each. */
export interface DraftStorage {
  /** Each draft's head, by id. */
  heads(): Promise<Map<string, unknown>>
  read(id: string): Promise<Parts>
  /** All or nothing. */
  write(writes: readonly DraftWrite[]): Promise<void>
  /** Takes a draft until the result is called or the page ends. Without `wait`, one that is taken gives undefined. */
  take(id: string, wait: boolean): Promise<(() => void) | undefined>
  isTaken(id: string): Promise<boolean>
  whenFree(id: string, signal: AbortSignal): Promise<void>
}

/** IndexedDB and Web Locks. */
export function browserStorage(key: string): DraftStorage {
  const inStore = createStore('rowbind-drafts', 'parts')
  // An array sorts after every string, so this spans all keys that begin with the prefix.
  const under = (...prefix: string[]): IDBKeyRange => IDBKeyRange.bound(prefix, [...prefix, []])
  const lockOf = (id: string): string => `rowbind-draft ${id}`
  const locks = (): LockManager => {
    if (navigator.locks) return navigator.locks
    throw new Error('Web Locks are missing. They need HTTPS or localhost.')
  }
  const keysIn = (store: IDBObjectStore, range: IDBKeyRange): Promise<string[][]> =>
    promisifyRequest(store.getAllKeys(range)) as Promise<string[][]>
  return {
    heads: async () =>
      inStore('readonly', async (store) => {
        const heads = (await keysIn(store, under(key))).filter(([, , part]) => part === 'head')
        const read = heads.map(async (at) => [at[1]!, await promisifyRequest(store.get(at))] as const)
        return new Map(await Promise.all(read))
      }),
    read: async (id) =>
      inStore('readonly', async (store) => {
        const range = under(key, id)
        const [keys, values] = await Promise.all([
          keysIn(store, range),
          promisifyRequest(store.getAll(range)),
        ])
        return new Map(keys.map(([, , part], i) => [part!, values[i]]))
      }),
    write: async (writes) =>
      inStore('readwrite', (store) => {
        const { transaction } = store
        try {
          for (const { id, replace, parts } of writes) {
            if (replace) store.delete(under(key, id))
            for (const [part, value] of parts) {
              if (value === undefined) store.delete([key, id, part])
              else store.put(value, [key, id, part])
            }
          }
        } catch (error) {
          transaction.abort()
          throw error
        }
        // Left to itself, it would commit only after a round trip that a closing page may not live to make.
        transaction.commit()
        return promisifyRequest(transaction)
      }),
    take: (id, wait) =>
      new Promise((resolve, reject) => {
        locks()
          .request(lockOf(id), { ifAvailable: !wait }, (lock) =>
            lock ? new Promise<void>((release) => resolve(release)) : resolve(undefined),
          )
          .catch(reject)
      }),
    async isTaken(id) {
      const { held = [] } = await locks().query()
      return held.some(({ name, mode }) => name === lockOf(id) && mode === 'exclusive')
    },
    whenFree: async (id, signal) => locks().request(lockOf(id), { mode: 'shared', signal }, () => {}),
  }
}
