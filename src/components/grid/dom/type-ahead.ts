import { flushSync } from 'react-dom'
import {
  characterOf,
  focusedNear,
  isFunctionKey,
  listenFirst,
  shortcutOf,
  type StrayReason,
  windowOf,
} from '../../../react/contract.js'
import type { DataRowView } from '../../../views/contract.js'
import type { Parts } from '../grid-parts.js'
import { isOwn } from './cells.js'
import { type HeldInput, isBrowsers, keyOf, replay } from './replay.js'

/** Whether an input needs the editor's text to have become a value. */
function endsEntry(input: HeldInput): boolean {
  if ('pasted' in input) return false
  const { key } = input
  return (
    /^(Tab|Enter|ArrowRight)$/.test(key) || (isFunctionKey(key) && key !== 'F4') || shortcutOf(input) === 's'
  )
}

/**
 * Holds the keys that are pressed while the active row is on its way from a server, or while an editor that has
 * `aria-busy` waits for one. They are then given out in order, as if typed at that moment.
 */
export class TypeAhead {
  private readonly held: HeldInput[] = []
  /** While a row is awaited: its line, and the row that was current when it was asked for. */
  private awaited: { line: number; left: DataRowView | undefined; revision: number | undefined } | undefined
  private observer: MutationObserver | undefined
  private isReplaying = false

  constructor(
    private readonly grid: HTMLElement,
    private readonly model: Parts<'table' | 'active' | 'editing' | 'host'>,
  ) {}

  /** Listens until the result is called. */
  watch(): () => void {
    const leave = (): void => this.giveUp(false)
    const stop = listenFirst(this.grid, {
      keydown: (event) => {
        if (event.key === 'Escape' && !this.isReplaying) leave()
        else if (event.key && !isBrowsers(event)) this.offer(event, () => keyOf(event))
      },
      paste: (event) =>
        this.offer(event, () => {
          const data = event.clipboardData
          return { pasted: new Map(data?.types?.map((type) => [type, data.getData(type)])) }
        }),
      pointerdown: leave,
    })
    return () => {
      stop()
      leave()
    }
  }

  private offer(event: Event, read: () => HeldInput): void {
    if (this.isReplaying) return
    if (!isOwn(this.grid, focusedNear(this.grid))) return this.giveUp(false)
    const input = read()
    if (this.held.length === 0 && !this.mustWait(input)) return
    event.preventDefault()
    event.stopImmediatePropagation()
    if (this.held.push(input) > 1) return
    this.observer ??= new (windowOf(this.grid).MutationObserver)(() => this.giveOut())
    this.observer.observe(this.grid, { subtree: true, childList: true, attributes: true })
    this.giveOut()
  }

  private mustWait(input: HeldInput): boolean {
    const { editing, active } = this.model
    if (editing.open) return endsEntry(input) && focusedNear(this.grid)?.getAttribute('aria-busy') === 'true'
    if (active.spot !== 'gap') return false
    if ('pasted' in input || characterOf(input) !== undefined) return true
    return /^(Enter|F2|Backspace|Delete)$/.test(input.key) || (input.key === 'Tab' && editing.isEntering)
  }

  private giveOut(): void {
    const { held, model } = this
    const { active, editing } = model
    const { source } = model.table
    while (held.length > 0) {
      const input = held[0]!
      const revision = model.table.rows.revision
      if (this.mustWait(input)) {
        if (editing.open) return
        this.awaited ??= { line: active.line, left: source.current, revision }
        if (source.bound.progress?.error !== undefined) this.giveUp(true)
        return
      }
      const { awaited } = this
      // A new sort or filter ends the wait with some other row current.
      if (
        awaited &&
        (source.current === awaited.left || (revision !== awaited.revision && active.line !== awaited.line))
      )
        return this.giveUp(true)
      this.awaited = undefined
      const { open } = editing
      held.shift()
      this.isReplaying = true
      try {
        flushSync(() => replay(this.grid, input))
      } finally {
        this.isReplaying = false
      }
      const isRefused = open && open === editing.open && endsEntry(input) && open.edit.errors.length > 0
      if (isRefused) this.giveUp(true)
    }
    this.observer?.disconnect()
  }

  /** Shows the held keys as stray text. With `isCatching`, those that follow join them. */
  private giveUp(isCatching: boolean): void {
    if (this.held.length === 0) return
    const { stray } = this.model.host
    const reason: StrayReason = this.awaited ? 'rowNotLoaded' : 'entryNotTaken'
    this.awaited = undefined
    this.observer?.disconnect()
    const inputs = this.held.splice(0)
    stray.keep(reason, [''])
    for (const input of inputs) {
      if ('pasted' in input) stray.add(input.pasted.get('text/plain') ?? '')
      else if (characterOf(input) ?? /^(Tab|Enter|Backspace)$/.test(input.key)) stray.take(input)
    }
    if (!isCatching) stray.release()
  }
}
