import { allowAll, createDataHandler, createTables } from 'rowbind/server'
import { afterAll, afterEach, beforeEach, expect, vi } from 'vitest'
import { openEmptyDatabase } from '../empty-database.js'
import { MemoryBrowser } from '../memory-storage.js'
import { type Backend, protocolBackend } from '../model/backends.js'
import { depot } from '../model/depot.js'
import type { Fault } from '../model/line.js'
import { type Habits, Page } from '../model/page.js'
import { failureOf } from '../office.js'

type Tables = Page['set']['tables']

export const until = (check) => vi.waitFor(check, { timeout: 15_000, interval: 5 })

/** Saves, settles each conflict for one side, and saves again. It gives the conflicts. */
export async function choose(page, side) {
  const { conflicts } = await page.failToSave()
  const found = conflicts.map(({ kind, mine, original }) => `${kind} ${(mine ?? original).Tag}`)
  for (const conflict of conflicts) conflict.resolve(side)
  await page.adapter.save()
  return found
}

/** The model test's server and pages, for single cases. Call it once, at the top of a test file. */
export async function openSite() {
  const db = await openEmptyDatabase()
  await createTables(db, depot, { live: true })
  const backendWith = (options = {}) => {
    const handle = createDataHandler({ db, schema: depot, authorize: allowAll, live: true, ...options })
    return protocolBackend(db, (url, init) => handle(new Request(url, init)))
  }
  const ours = backendWith()
  const pages: Page[] = []
  beforeEach(() => ours.reset())
  afterEach(async () => {
    for (const page of pages.splice(0)) await page.crash()
  })
  afterAll(() => db.destroy())

  async function open({ backend = ours as Backend, browser = new MemoryBrowser(), ...habits } = {}) {
    const page = new Page(backend, browser, { isLive: false, loads: 'all', ...(habits as Partial<Habits>) })
    pages.push(page)
    await page.load()
    return Object.assign(page, page.set.tables, {
      failToSave(fault?: Fault) {
        page.line.nextWrite = fault
        return failureOf(page.adapter.save())
      },
      async reload() {
        await page.crash()
        return open({ backend, browser, ...habits })
      },
    })
  }

  async function elsewhere(edit: (tables: Tables) => unknown) {
    const other = await open()
    edit(other.set.tables)
    await other.adapter.save()
  }

  /** Someone else saves, and the page's live updates have taken that in, since a later save has arrived too. */
  async function elsewhereSeenBy(page, edit) {
    await elsewhere(edit)
    await elsewhere(({ People }) => (People.find(2)!.Note = 'seen'))
    if (page.habits.isLive) await until(() => expect(page.People.find(2).Note).toBe('seen'))
    await page.line.calm()
  }

  return {
    open,
    elsewhere,
    elsewhereSeenBy,
    backendWith,
    /** One column of a table's saved rows, sorted. */
    saved: async (table: keyof Tables, column = 'Tag', backend = ours) =>
      (await backend.rows())[table].map((row) => row[column]).sort(),
  }
}
