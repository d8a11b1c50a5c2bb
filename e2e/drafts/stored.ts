import type { Page } from '@playwright/test'

/** Runs in the page. */
export async function storedDrafts() {
  const done = <T>(request: IDBRequest<T>) =>
    new Promise<T>((resolve) => (request.onsuccess = () => resolve(request.result)))
  const database = await done(indexedDB.open('rowbind-drafts'))
  return JSON.stringify(await done(database.transaction('parts').objectStore('parts').getAll()))
}

/** Whether some stored draft has this text in it. */
export async function draftHolds(page: Page, text: string) {
  return (await page.evaluate(storedDrafts)).includes(text)
}
