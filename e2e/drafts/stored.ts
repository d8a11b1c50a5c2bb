import type { Page } from '@playwright/test'

/** Whether some stored draft has this text in it. */
export function draftHolds(page: Page, text: string) {
  return page.evaluate(async (wanted) => {
    const done = <T>(request: IDBRequest<T>) =>
      new Promise<T>((resolve) => (request.onsuccess = () => resolve(request.result)))
    const database = await done(indexedDB.open('rowbind-drafts'))
    const parts = await done(database.transaction('parts').objectStore('parts').getAll())
    return JSON.stringify(parts).includes(wanted)
  }, text)
}
