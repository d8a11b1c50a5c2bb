import type { CurrencyManager, RowEdit } from '../binding/contract.js'
import { errorText } from './error-text.js'
import {
  characterOf,
  hasCommand,
  isFunctionKey,
  isModifier,
  isNavigation,
  type KeyPress,
  shortcutOf,
} from './key-presses.js'
import { focusedNear, isElement, listenFirst } from './page.js'
import type { AllStrings } from './strings.js'
import type { TypingStrings } from './typing-strings.js'

/** The name of a string, or the error that kept the text out. */
export type StrayReason = Exclude<keyof TypingStrings, `stray${string}`> | { readonly error: unknown }

interface Note {
  readonly reason: StrayReason
  /** One for each cell that was typed for. Keys add to the last. */
  readonly texts: readonly string[]
}

export interface StrayState {
  readonly notes: readonly Note[]
  /** Whether keys go to the last note, and to no cell. */
  readonly isCatching: boolean
}

/** What a person was doing in a row when it ceased to be the current one. */
export interface Interruption {
  /** Typed text that has reached no row. */
  readonly lost: readonly string[]
  /** The text of the entry that was under way. */
  readonly entry: string | undefined
  /** Whether more keys are likely to be on their way to that row. */
  readonly expectsKeys: boolean
  readonly hasFocus: boolean
}

const NOTHING: StrayState = { notes: [], isCatching: false }

export function whyRowLeft(source: CurrencyManager, { item }: RowEdit): StrayReason {
  if (item.dataView !== source.view) return 'listReplaced'
  if (!item.row.hasVersion('default')) return 'rowRemoved'
  return source.indexOf(item) < 0 ? 'rowLeft' : 'rowNotCurrent'
}

/** Whether the row itself has gone from the list, which nobody who is about to type into it can have meant. */
export const hasVanished = (reason: StrayReason): boolean => reason === 'rowRemoved' || reason === 'rowLeft'

export function strayMessages({ notes, isCatching }: StrayState, strings: AllStrings): string[] {
  return notes.flatMap(({ reason, texts }, i) => {
    const typed = texts.filter(Boolean)
    if (typed.length === 0) return []
    const why = typeof reason === 'string' ? strings[reason] : errorText(reason.error, strings)
    const text = strings.strayText(why, typed)
    return isCatching && i === notes.length - 1 ? `${text} ${strings.strayKeysHeld}` : text
  })
}

function isEntryKey(press: KeyPress): boolean {
  return !hasCommand(press) && !isFunctionKey(press.key) && press.key !== 'Escape'
}

/**
 * Typing whose row or column has gone. It is kept with the reason, and takes the keys that follow, since a person who
 * types without looking would otherwise send them to whichever cell has the focus next.
 */
export class StrayText {
  state = NOTHING
  /** The last thing that the person did. */
  private gesture: Event | undefined
  /** Whether that was a click on a place to type. */
  private hasPointedHere = false

  constructor(private readonly onChange: () => void) {}

  /** Whether the last thing that the person did was to type, and not to click or to give a command. */
  get isTyping(): boolean {
    const { gesture } = this
    return gesture?.type === 'input' || (gesture?.type === 'keydown' && isEntryKey(gesture as KeyboardEvent))
  }

  /** Whether that was Enter, with which a person may hand a row to the application to put away. */
  get hasEntered(): boolean {
    return (this.gesture as KeyboardEvent | undefined)?.key === 'Enter'
  }

  /** Keeps what was typed, unless the person has themselves asked for the change. It tells whether it did. */
  interrupt(reason: StrayReason, { lost, entry, expectsKeys, hasFocus }: Interruption): boolean {
    const isAnswer = Boolean(this.gesture?.eventPhase)
    const losesText = lost.some(Boolean) && (this.isTyping || !isAnswer)
    const cutsEntry = hasFocus && expectsKeys && (this.isTyping || this.hasPointedHere) && !isAnswer
    if (!losesText && !cutsEntry) return false
    const earlier = lost.at(-1) === entry ? lost.slice(0, -1) : lost
    this.keep(reason, [...earlier, entry ?? ''], hasFocus)
    return true
  }

  keep(reason: StrayReason, texts: readonly string[], isCatching = true): void {
    this.set({ notes: [...this.state.notes, { reason, texts }], isCatching })
  }

  /** Adds to the last note, and tells whether keys are being caught. */
  add(text: string): boolean {
    if (this.state.isCatching) this.edit((texts) => texts.with(-1, texts.at(-1)! + text))
    return this.state.isCatching
  }

  /** Tells whether the key is used up. Commands of the page's own, such as Ctrl+S, are not. */
  take(press: KeyPress): boolean {
    const { key } = press
    const character = characterOf(press)
    const hasText = this.state.notes.at(-1)!.texts.some(Boolean)
    if (key === 'Escape' || (isFunctionKey(key) && key !== 'F2') || (isNavigation(key) && !hasText)) {
      this.release()
      return key === 'Escape' && hasText
    }
    if (character !== undefined) this.add(character)
    else if (key === 'Backspace')
      this.edit((texts) => texts.with(-1, [...texts.at(-1)!].slice(0, -1).join('')))
    else if (key === 'Tab' || key === 'Enter' || isNavigation(key)) this.edit((texts) => [...texts, ''])
    else return /^(F2|Delete|d|x)$/.test(shortcutOf(press) ?? key)
    return true
  }

  /** Keys go to cells again. The notes stay. */
  release(): void {
    if (!this.state.isCatching) return
    this.set({ notes: this.state.notes.filter(({ texts }) => texts.some(Boolean)), isCatching: false })
  }

  /** Tells whether there was anything on show. */
  dismiss(): boolean {
    if (this.state.notes.length === 0) return false
    this.set(NOTHING)
    return true
  }

  /** Follows what the person does, and catches the keys that are pressed in `owner`, until the result is called. */
  watch(owner: Element): () => void {
    // An element that is removed or disabled leaves the focus on nothing.
    const catches = (): boolean => this.state.isCatching && owner.contains(focusedNear(owner) ?? owner)
    const swallow = (event: Event): void => {
      event.preventDefault()
      event.stopImmediatePropagation()
    }
    const note = (event: Event, isHere = false): void => {
      this.gesture = event
      this.hasPointedHere = isHere
    }
    const point = (event: Event): void => {
      const path = event.composedPath()
      note(event, path.includes(owner) && !path.some((node) => isElement(node) && node.matches('button, a')))
      this.release()
    }
    return listenFirst(owner, {
      pointerdown: point,
      mousedown: point,
      click: point,
      input: note,
      focusin: () => catches() || this.release(),
      keydown: (event) => {
        // A browser's autofill raises key events that have no key.
        if (!event.key || isModifier(event.key)) return
        note(event)
        if (catches() && !event.isComposing && this.take(event)) swallow(event)
      },
      beforeinput: (event) => event.cancelable && catches() && this.add(event.data ?? '') && swallow(event),
      compositionend: (event) => catches() && this.add(event.data),
      paste: (event) =>
        catches() && this.add(event.clipboardData?.getData('text/plain') ?? '') && swallow(event),
    })
  }

  private edit(change: (texts: readonly string[]) => readonly string[]): void {
    const { notes } = this.state
    const { reason, texts } = notes.at(-1)!
    this.set({ notes: notes.with(-1, { reason, texts: change(texts) }), isCatching: true })
  }

  private set(state: StrayState): void {
    this.state = state
    this.onChange()
  }
}

/** What was last typed for a column in an edit, whether or not it has been written. */
export function lastTextIn(edit: RowEdit, name: string): string | undefined {
  const open = [...edit.uncommittedTexts].find(([column]) => column.name === name)
  return open?.[1] ?? (edit.lastWritten?.column.name === name ? edit.lastWritten.text : undefined)
}
