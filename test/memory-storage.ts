import type { DraftStorage } from '../src/drafts/storage.js'

/** What a browser shares between its pages. Each page gets its own way in, which can die. */
export class MemoryBrowser {
  readonly drafts = new Map<string, Map<string, unknown>>()
  readonly locks = new Map<string, object>()
  /** Characters written so far. */
  written = 0
  failure: Error | undefined

  open(): DraftStorage & { crash(): void } {
    const { drafts, locks } = this
    let isDead = false
    const page = {
      heads: async () => new Map([...drafts].map(([id, parts]) => [id, parts.get('head')])),
      read: async (id: string) => structuredClone(drafts.get(id) ?? new Map()),
      write: async (writes: Parameters<DraftStorage['write']>[0]) => {
        if (this.failure) throw this.failure
        for (const { id, replace, parts } of isDead ? [] : writes) {
          const before = replace ? [] : (drafts.get(id) ?? [])
          const after = [...new Map([...before, ...structuredClone(parts)])].filter(([, value]) => value)
          this.written += JSON.stringify([...parts]).length
          if (after.length > 0) drafts.set(id, new Map(after))
          else drafts.delete(id)
        }
      },
      async take(id: string) {
        if (isDead || locks.has(id)) return undefined
        locks.set(id, page)
        return () => void locks.delete(id)
      },
      isTaken: async (id: string) => locks.has(id),
      whenFree: () => new Promise<void>(() => {}),
      crash() {
        isDead = true
        for (const [id, owner] of locks) if (owner === page) locks.delete(id)
      },
    }
    return page
  }
}
