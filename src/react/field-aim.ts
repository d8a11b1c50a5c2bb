import type { Binding, RowEdit } from '../binding/contract.js'
import { focusedNear } from './page.js'
import { hasVanished, lastTextIn, type StrayState, StrayText, whyRowLeft } from './stray-text.js'

/** Ties the typing in a form's control to the row that it began in, although the control shows whichever is current. */
export class FieldAim {
  readonly stray = new StrayText(() => this.listeners.forEach((listener) => listener()))
  private readonly listeners = new Set<() => void>()
  private edit: RowEdit | undefined
  /** Whether `edit` has text from this control. */
  private hasTyped = false

  constructor(private readonly binding: Binding) {}

  readonly getState = (): StrayState => this.stray.state

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener)
    return () => this.listeners.delete(listener)
  }

  /** Whether someone is in the middle of an entry here. */
  get isBusy(): boolean {
    return this.binding.entering !== undefined && this.stray.isTyping
  }

  type(text: string): void {
    if (this.stray.state.isCatching) return
    this.stray.dismiss()
    this.hasTyped = true
    this.binding.setText(text)
  }

  watch(element: HTMLElement): () => void {
    const { source } = this.binding
    const follow = (): void => this.follow(element.contains(focusedNear(element) ?? null))
    follow()
    const stops = [source.subscribe(follow), this.stray.watch(element)]
    return () => stops.forEach((stop) => stop())
  }

  private follow(hasFocus: boolean): void {
    const { source, field, entering } = this.binding
    const [before, hadTyped] = [this.edit?.latest, this.hasTyped]
    this.edit = source.edit
    if (!this.stray.isTyping) this.binding.pause()
    if (!before || before.item.row === source.edit?.item.row) return
    this.hasTyped = false
    const reason = whyRowLeft(source, before)
    const entry = entering?.latest === before ? lastTextIn(before, field) : undefined
    const lost = [...before.uncommittedTexts].filter(([{ name }]) => hadTyped && name === field)
    const isAimed = hasVanished(reason) || (reason === 'listReplaced' && before.lastWritten !== undefined)
    const expectsKeys = entry !== undefined || (isAimed && !this.stray.hasEntered)
    this.stray.interrupt(reason, { lost: lost.map(([, text]) => text), entry, expectsKeys, hasFocus })
  }
}
