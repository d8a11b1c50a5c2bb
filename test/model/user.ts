import { type Conflict, RowbindError, SaveError, type SaveOptions } from 'rowbind'
import { MemoryBrowser } from '../memory-storage.js'
import type { Backend } from './backends.js'
import { byTable, type depot, PARENTS, type Table, TABLES, tagged } from './depot.js'
import type { Intentions } from './intentions.js'
import { type Fault, FAULTS } from './line.js'
import { type Habits, mayPass, Page, PASSING_FAULTS } from './page.js'
import { cellsThatDiffer, type Picture, pictureOf } from './picture.js'
import { EDITS, type Step } from './steps.js'

/** What the users of one run share. */
export interface World {
  readonly backend: Backend
  readonly intentions: Intentions
  readonly isAlone: boolean
  readonly story: string[]
  readonly faults: string[]
  readonly counts: Record<'saves' | 'failedSaves' | 'conflicts' | 'restores', number>
}

interface Part {
  readonly name: string
  readonly options: SaveOptions<typeof depot>
}

function partOf(page: Page, { part, table, first }: Step): Part | undefined {
  if (part === 'table') return { name: table, options: { tables: [table] } }
  const rows = page.rowsOf(table)
  const row = part === 'row' ? rows[first % rows.length] : undefined
  return row && { name: String(row.get('Tag')), options: { rows: [row] } }
}

/** A person at a browser. Whatever their own action does to their screen is what they mean. */
export class User {
  page: Page
  private readonly browser = new MemoryBrowser()
  /** The rows that have been new on this user's screen, and have not been seen saved since. */
  private readonly unsavedTags = new Set<string>()
  private readonly waiting = new Set<Promise<unknown>>()

  constructor(
    readonly name: string,
    readonly world: World,
    habits: Habits,
  ) {
    const { isOurs } = world.backend
    this.page = new Page(world.backend, this.browser, { ...habits, isLive: habits.isLive && isOurs })
  }

  async take(step: Step, stamp: number) {
    const { page, world } = this
    const { action, table, first, second } = step
    if (action in EDITS) {
      const mayChangeKeys = world.backend.isOurs || (world.isAlone && !world.backend.fixesKeys)
      const hand = { ...step, page, stamp, mayChangeKeys }
      if (!['type', 'undo', 'redo'].includes(action)) this.act('', () => page.jobs.endEdit())
      this.act(
        action,
        () => EDITS[action as keyof typeof EDITS](hand),
        ['change', 'type', 'add'].includes(action),
      )
    } else if (action === 'resolve') {
      const { conflicts } = page.adapter.store.getState()
      if (conflicts.length > 0)
        await this.resolve(conflicts[first % conflicts.length]!, second % 2 ? 'mine' : 'theirs')
    } else if (action === 'reload') {
      await this.reload(first % 3 === 0)
    } else if (action === 'command') {
      if (world.backend.isOurs) this.start(this.command(`hired${stamp}`, FAULTS[first], second % 3 > 0))
    } else if (action === 'deliver') {
      this.tell(action)
      page.line.deliver()
    } else {
      page.line.nextRead = first % 3 === 0 ? 'lateReply' : undefined
      this.tell(`${action} ${action === 'fill' ? table : ''} ${page.line.nextRead ?? ''}`)
      this.start(action === 'fill' ? page.adapter.fill(table) : page.adapter.refresh())
    }
    await this.calm()
    if (step.save === 'no') return
    let failure: unknown
    this.start(
      this.save(step.save === 'sound' ? undefined : step.save, partOf(this.page, step)).catch((error) =>
        Promise.reject((failure = error)),
      ),
    )
    await this.calm()
    if (step.answers && failure instanceof SaveError)
      await this.answer(failure, first % 2 ? 'mine' : 'theirs')
  }

  /** Saves over a sound line and deals with the answer. It tells whether all is saved. */
  async catchUp(side: 'mine' | 'theirs'): Promise<boolean> {
    const { page } = this
    do {
      page.line.deliver()
      await this.calm()
    } while (this.waiting.size > 0)
    const error = await this.save().then(
      () => undefined,
      (error: unknown) => (this.check(error), error),
    )
    await this.calm()
    if (error instanceof SaveError) await this.answer(error, side)
    return !error && !page.set.hasChanges()
  }

  private async answer({ conflicts, issues, message }: SaveError, side: 'mine' | 'theirs') {
    const { page, world } = this
    let refused = 0
    for (const conflict of conflicts) if ((await this.resolve(conflict, side)) === 'refused') refused++
    // Each choice was refused, since another unsaved row has the key that it needs. The refusal says to give that up.
    if (refused > 0 && refused === conflicts.length && !world.isAlone)
      this.act('gives up after a refused choice', () => page.set.rejectChanges())
    if (
      conflicts.length > 0 ||
      issues.every(({ code }) => ['OutcomeUnknown', ...PASSING_FAULTS].includes(code))
    )
      return
    if (world.isAlone && world.backend.isOurs && page.habits.loads === 'all')
      world.faults.push(`refused: ${message}`)
    this.act(`gives up after "${issues[0]!.message}"`, () => page.set.rejectChanges())
  }

  /** One who `insists` makes the same call again when it gets no answer. */
  private async command(tag: string, fault: Fault | undefined, insists: boolean) {
    const { page, world } = this
    const People = [{ Boss: null, ...tagged(tag) }]
    const hasRun = world.intentions.commanded(tag, pictureOf({ ...byTable(() => []), People }))
    const run = () => page.adapter.run('Hire', { tag })
    page.line.nextWrite = fault
    this.tell(`command ${tag} ${fault ?? ''}${insists ? ', and again' : ''}`)
    await run().catch((error) => (insists && mayPass(error) ? run() : Promise.reject(error)))
    hasRun()
  }

  private async save(fault?: Fault, part?: Part) {
    const { page, world } = this
    // No client can keep a plain service from saving a request that the network has copied.
    const isCopy = fault === 'doubled' || fault === 'lateCopy'
    page.line.nextWrite = isCopy && !world.backend.isOurs ? 'lostReply' : fault
    this.tell(`save ${part ? `${part.name} ` : ''}${page.line.nextWrite ?? ''}`)
    try {
      const { inserted, updated, deleted } = await page.adapter.save(part?.options)
      if (inserted + updated + deleted > 0) world.counts.saves++
    } catch (error) {
      world.counts.failedSaves++
      this.noteDoubts(error)
      throw error
    }
  }

  private noteDoubts(error: unknown) {
    const { intentions } = this.world
    const issues = error instanceof SaveError ? error.issues : []
    const doubts = issues.filter(({ code }) => code === 'OutcomeUnknown')
    if (doubts.length === 0 || this.world.backend.isOurs) return
    // A removed row that had taken another's key may be on the screen again by now, as the server has it.
    if (doubts.some(({ row }) => row.rowState === 'detached'))
      intentions.doubted([...this.unsavedTags].filter((tag) => intentions.isUnwantedBy(this.name, tag)))
    this.doubtNewRows()
  }

  private doubtNewRows() {
    this.noteUnsavedTags()
    this.world.intentions.doubted([...this.unsavedTags])
  }

  private noteUnsavedTags() {
    for (const row of TABLES.flatMap((table) => this.page.rowsOf(table)))
      this.unsavedTags[row.rowState === 'added' ? 'add' : 'delete'](String(row.get('Tag')))
  }

  private async resolve(conflict: Conflict, wanted: 'mine' | 'theirs') {
    const { name, page, world } = this
    const { intentions } = world
    const { kind, mine, original, theirs, row, fields } = conflict
    const tag = String((mine ?? original)!.Tag)
    // The dialog asks the user to check, and they do.
    const isSaved = kind === 'unconfirmed' && pictureOf(await world.backend.rows()).has(`${tag}/exists`)
    const side = kind === 'unconfirmed' ? (isSaved ? 'theirs' : 'mine') : wanted
    const screen = page.picture()
    if (!page.adapter.store.getState().conflicts.some((open) => open.row === row)) return
    world.counts.conflicts++
    if (!this.act(`resolve ${kind} ${tag} ${side}`, () => conflict.resolve(side))) return 'refused'
    if (kind === 'bothAdded' || (theirs && theirs.Tag !== tag)) intentions.unite([tag, String(theirs!.Tag)])
    await this.noteTeamsKeptOff(screen)
    // The dialog has shown their value, even where text that is still being typed hides it afterwards.
    for (const { column, theirs: seen } of kind === 'bothChanged' ? fields : []) {
      const cell = `${tag}/${column.name}`
      if (page.isTypingIn(cell)) intentions.insisted(name, cell, screen.get(cell), seen)
    }
    if (isSaved) {
      // Dropping a copy takes back nothing that was saved with it.
      const saved = pictureOf(await world.backend.rows())
      for (const cell of cellsThatDiffer(screen, page.picture()))
        if (cell.endsWith('/parent') && saved.get(cell) === tag) intentions.insisted(name, cell, tag)
      intentions.insisted(name, `${tag}/exists`, 1)
    }
    if (side === 'theirs' && kind === 'iDeleted') {
      intentions.insistedOnFamily(name, tag, page.picture())
      // A row cannot come back without those that own it.
      const saved = pictureOf(await world.backend.rows())
      for (let each: unknown = tag; each; each = row.table.name !== 'People' && saved.get(`${each}/parent`))
        intentions.gaveUpDelete(name, String(each))
    }
    if (side === 'theirs') return
    if (kind === 'iDeleted') intentions.insistedOnDelete(tag, screen)
    else if (kind !== 'bothChanged')
      for (const each of intentions.insistedOnFamily(name, tag, screen))
        intentions[kind === 'theyDeleted' ? 'readded' : 'revived'](name, each)
    for (const { column, state, theirs: seen } of fields) {
      const cell = `${tag}/${column.name === PARENTS[row.table.name as Table]?.[0] ? 'parent' : column.name}`
      if (state === 'conflict' && screen.has(cell)) intentions.insisted(name, cell, screen.get(cell), seen)
    }
  }

  /** A choice that brings a job back gives up its team's delete, as the dialog says. A new team with its code hides that. */
  private async noteTeamsKeptOff(before: Picture) {
    const after = this.page.picture()
    if (!cellsThatDiffer(before, after).some((cell) => cell.endsWith('/parent') && after.has(cell))) return
    const codes = this.page.rowsOf('Teams').map((row) => row.get('Code'))
    const { Teams } = await this.world.backend.rows()
    const hidden = Teams.filter(({ Code, Tag }) => codes.includes(Code) && !after.has(`${Tag}/exists`))
    this.world.intentions.doubted(hidden.map(({ Tag }) => String(Tag)))
  }

  private async reload(restoresFirst: boolean) {
    const { world, browser } = this
    this.tell(`reload, and restore ${restoresFirst ? 'before' : 'after'} the fills`)
    const { saving, unsettled } = this.page.adapter.store.getState()
    if (!world.backend.isOurs && (saving || unsettled)) this.doubtNewRows()
    await this.page.crash()
    const page = (this.page = new Page(world.backend, browser, this.page.habits))
    if (!restoresFirst) await page.load()
    world.counts.restores += page.drafts.store.getState().found.length
    for (const problem of await page.restore()) world.faults.push(`not restored: ${JSON.stringify(problem)}`)
    if (restoresFirst) await page.load()
  }

  /** It tells whether the action was allowed. One that is refused must change nothing. */
  private act(what: string, action: () => unknown, isTyped = false): boolean {
    const { page, world } = this
    const before = page.picture()
    let told: unknown
    let refusal: RowbindError | undefined
    try {
      told = action()
    } catch (error) {
      if (!(error instanceof RowbindError)) throw error
      refusal = error
    }
    const after = page.picture()
    const changed = cellsThatDiffer(before, after)
    if (refusal && changed.length > 0) world.faults.push(`refused but changed: ${what}`)
    const isSweeping = !world.backend.isOurs || page.habits.loads !== 'all'
    world.intentions.said(this.name, before, after, {
      isTyped,
      isSweeping,
      mayDelete: /^(remove|undo|redo)/.test(what),
      isMerge: what.startsWith('resolve bothChanged'),
      mayRevive: /^(undo|redo|reject|gives up)/.test(what),
    })
    if (!world.backend.isOurs) this.noteUnsavedTags()
    const shown = changed.filter((cell) => cell.endsWith('/exists') || (before.has(cell) && after.has(cell)))
    const effect = shown.map((cell) => `${cell}=${after.get(cell) ?? 'none'}`).join(' ')
    if (what) this.tell(`${what} ${refusal ? `refused (${refusal.message})` : (told ?? '')} [${effect}]`)
    return !refusal
  }

  private start(work: Promise<unknown>) {
    const { line } = this.page
    const waiting = work
      .catch((error: unknown) => line.isCut || this.check(error))
      .finally(() => this.waiting.delete(waiting))
    this.waiting.add(waiting)
  }

  private check(error: unknown) {
    if (!mayPass(error) && !(error instanceof SaveError))
      this.world.faults.push(`error: ${(error as Error).stack}`)
  }

  private async calm() {
    const { line } = this.page
    await line.calm()
    line.nextRead = line.nextWrite = undefined
  }

  private tell(what: string) {
    this.world.story.push(`${this.name}: ${what}`)
  }
}
