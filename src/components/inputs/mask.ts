import { RowbindError } from '../../values/contract.js'

const [DIGIT, LETTER, ALPHANUMERIC, ANY] = [/\d/, /\p{L}/u, /[\p{L}\d]/u, /[^\p{C}\s]/u]

/** The characters of Windows Forms' MaskedTextBox. */
const SLOTS: Readonly<Record<string, readonly [accepts: RegExp, isRequired: boolean]>> = {
  '0': [DIGIT, true],
  '9': [DIGIT, false],
  '#': [/[\d+-]/, false],
  L: [LETTER, true],
  '?': [LETTER, false],
  '&': [ANY, true],
  C: [ANY, false],
  A: [ALPHANUMERIC, true],
  a: [ALPHANUMERIC, false],
}

interface Place {
  /** A literal's character, or what stands for a slot in messages. */
  readonly sign: string
  /** Undefined for a literal. */
  readonly accepts?: RegExp
  readonly isRequired?: boolean
  readonly shift?: string
}

/** What has been entered at each place. A literal, and a slot that is still empty, have undefined. */
type Cells = (string | undefined)[]

export interface MaskedText {
  readonly text: string
  readonly caret: number
}

/**
 * A mask's places, and how text moves among them. In its texts each character stands at its place: an empty slot shows a
 * prompt, and those at the end are left off.
 */
export class Mask {
  private readonly places: Place[] = []

  /** `symbolFor` gives the locale's own for `.`, `,`, `:`, `/` and `$`. */
  constructor(mask: string, symbolFor: (sign: string) => string) {
    let shift = '|'
    for (const [token, escaped] of mask.matchAll(/\\(.)|./gsu)) {
      const slot = Object.hasOwn(SLOTS, token) ? SLOTS[token] : undefined
      if (slot) this.places.push({ sign: token, accepts: slot[0], isRequired: slot[1], shift })
      else if ('<>|'.includes(token)) shift = token
      else
        for (const sign of (escaped ?? ('.,:/$'.includes(token) ? symbolFor(token) : token)).split(''))
          this.places.push({ sign })
    }
    if (!this.places.some(({ accepts }) => accepts))
      throw new RowbindError(
        'Argument',
        `The mask '${mask}' has no place to type in. Use 0, 9, #, L, ?, &, C, A or a.`,
      )
  }

  /** Such as `___-____`. */
  get blank(): string {
    return this.places.map(({ accepts, sign }) => (accepts ? '_' : sign)).join('')
  }

  /** Such as `AAA-0000`, which tells a person where the letters and the digits go. */
  get pattern(): string {
    const signOf = ({ accepts, sign }: Place): string =>
      !accepts ? sign : accepts === LETTER ? 'A' : accepts === ALPHANUMERIC || accepts === ANY ? '*' : '0'
    return this.places.map(signOf).join('')
  }

  get isNumeric(): boolean {
    return this.places.every(({ accepts }) => !accepts || accepts === DIGIT)
  }

  /** The text to store, with its literals. It is empty if no slot is filled. */
  finish(text: string): { readonly text: string } | 'mismatch' | 'incomplete' {
    const cells = this.read(text) ?? this.read(this.conform(text)?.text)
    if (!cells) return 'mismatch'
    const last = cells.findLastIndex(Boolean)
    if (last < 0) return { text: '' }
    if (this.places.some(({ isRequired }, at) => isRequired && !cells[at])) return 'incomplete'
    const end = this.slotFrom(last + 1) === this.places.length ? this.places.length : last + 1
    return { text: this.write(cells, end, ' ') }
  }

  /** Lays out text that may lack the literals. Undefined if it does not fit. */
  conform(text: string): MaskedText | undefined {
    return this.edit('', 0, 0, text)
  }

  /** Whether each character is at a place that takes it, which a stored value's need not be. */
  holds(text: string): boolean {
    return this.read(text) !== undefined
  }

  /** Replaces a part of a text that the mask `holds`. Undefined if what is entered does not fit, and nothing is cut. */
  edit(text: string, from: number, to: number, entered: string, isForward = false): MaskedText | undefined {
    const cells = this.read(text)!
    if (entered === '' && to < text.length && this.slotFrom(from) >= to) {
      // Erasing a literal erases the character beyond it.
      const beyond = isForward
        ? this.slotFrom(to)
        : this.places.findLastIndex(({ accepts }, at) => accepts && at < from)
      ;[from, to] = beyond < 0 ? [from, from] : [beyond, beyond + 1]
    }
    cells.fill(undefined, from, to)
    let at: number | undefined = from
    const characters = entered.length > 1 ? entered.replace(/^[\r\n\t]+|\s+$/g, '') : entered
    for (const character of characters.normalize())
      if ((at = this.enter(cells, at, character)) === undefined) return undefined
    for (let gap = to - 1; gap >= at; gap--) if (this.places[gap]!.accepts) this.close(cells, gap)
    const end = Math.max(cells.findLastIndex(Boolean) + 1, entered === '' ? 0 : at)
    return { text: this.write(cells, end), caret: Math.min(at, end) }
  }

  /** Takes one character at the caret, and gives the caret's next place. */
  private enter(cells: Cells, at: number, character: string): number | undefined {
    const { places } = this
    const slot = this.slotFrom(at)
    if (at < slot && places[at]!.sign === character) return at + 1
    // An input method gives full-width digits and letters.
    const plain = character.normalize('NFKC')
    const taken = this.fit(slot, plain.length === 1 && places[slot]?.accepts !== ANY ? plain : character)
    if (taken) return this.insert(cells, slot, taken) ? slot + 1 : undefined
    if (
      at === slot &&
      slot < places.length &&
      (plain === '_' || (plain === ' ' && !places[slot]!.isRequired))
    )
      return slot + 1
    // A literal that is typed early passes over the slots that may stay empty.
    for (let next = at; next < places.length && (!places[next]!.isRequired || cells[next]); next++)
      if (!places[next]!.accepts && places[next]!.sign === plain) return next + 1
    // One separator stands for another, as a space does for a dash.
    if (at < slot && /^[\s\p{P}]$/u.test(plain)) return at + 1
    return plain === ' ' && at === 0 ? at : undefined
  }

  /** Pushes the characters from a slot on along, as far as the first empty slot. */
  private insert(cells: Cells, slot: number, character: string): boolean {
    let carried: string | undefined = character
    for (let at = slot; carried; at = this.slotFrom(at + 1)) {
      const taken = this.fit(at, carried)
      if (!taken) return false
      ;[carried, cells[at]] = [cells[at], taken]
    }
    return true
  }

  /** Pulls the characters after an empty slot back, if each fits the slot before it. */
  private close(cells: Cells, gap: number): void {
    const moved = [...cells]
    for (let at = gap; at < cells.length; at = this.slotFrom(at + 1)) {
      const next = cells[this.slotFrom(at + 1)]
      moved[at] = next && this.fit(at, next)
      if (next && !moved[at]) return
    }
    cells.splice(0, cells.length, ...moved)
  }

  private fit(at: number, character: string): string | undefined {
    const { accepts, shift } = this.places[at] ?? {}
    if (character.length !== 1 || !accepts?.test(character)) return undefined
    const shifted =
      shift === '>' ? character.toUpperCase() : shift === '<' ? character.toLowerCase() : character
    return shifted.length === 1 ? shifted : character
  }

  private slotFrom(at: number): number {
    while (at < this.places.length && !this.places[at]!.accepts) at++
    return at
  }

  private read(text: string | undefined): Cells | undefined {
    if (text === undefined || text.length > this.places.length) return undefined
    const cells = this.places.map((_, at) => this.fit(at, text[at] ?? ''))
    const isInPlace = ({ accepts, sign }: Place, at: number): boolean =>
      at >= text.length || (accepts ? Boolean(cells[at]) || ' _'.includes(text[at]!) : text[at] === sign)
    return this.places.every(isInPlace) ? cells : undefined
  }

  /** Where an underscore could be the character itself, a space is the prompt. */
  private write(cells: Cells, end: number, prompt = '_'): string {
    const signOf = ({ accepts, sign }: Place, at: number): string =>
      accepts ? (cells[at] ?? (accepts === ANY ? ' ' : prompt)) : sign
    return this.places.slice(0, end).map(signOf).join('')
  }
}
