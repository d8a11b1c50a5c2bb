import { cellsThatDiffer, fieldIn, type Picture, tagIn, UNKNOWN } from './picture.js'

interface Word {
  /** Undefined means that the row should not be there. */
  readonly value: unknown
  /** The user made this value up, so only someone who has seen it may replace it. */
  readonly isTyped: boolean
}

/**
 * The oracle: each user's last word on each cell. It learns from what their own actions did to their screens, and
 * never from row states, the journal or the requests.
 */
export class Intentions {
  private readonly words = new Map<string, Map<string, Word>>()
  private readonly everHeld = new Map<string, Set<unknown>>()
  /** Rows whose deletion may take what its user never saw: they said so, or nothing could have stopped it. */
  private readonly sweeping = new Set<string>()
  /** Rows that the server may keep although they are off their user's screen, which that user was told. */
  private readonly doubtful = new Set<string>()
  /** By row, the users who have put it back after a delete. */
  private readonly revivers = new Map<string, Set<string>>()
  /** Rows that a tag no longer tells apart: two users added one key, or each put one deleted row back. */
  private readonly united = new Set<string>()

  /** The rows of commands that have had no answer, and so may never have run. */
  private readonly unanswered = new Set<string>()

  constructor(private readonly first: Picture) {
    this.remember(first)
  }

  /** A user's action has changed their screen. In a merge of two versions of a row, nobody means any row to go. */
  said(
    user: string,
    before: Picture,
    after: Picture,
    how: { isTyped: boolean; isSweeping: boolean; mayRevive: boolean; mayDelete: boolean; isMerge: boolean },
  ) {
    for (const cell of cellsThatDiffer(before, after)) {
      const field = fieldIn(cell)
      if (how.isMerge && !after.has(`${tagIn(cell)}/exists`)) continue
      // A fill can bring a row again under its new key. Deleting either copy deletes it.
      const copies =
        field === 'exists' && Math.sign(Number(after.get(cell) ?? 0) - Number(before.get(cell) ?? 0))
      const value = copies === -1 && how.mayDelete ? undefined : after.get(cell)
      if (field === 'exists' && !value && how.isSweeping) this.sweeping.add(tagIn(cell))
      if (copies === 1 && how.mayRevive) this.revived(user, tagIn(cell))
      const isTyped = how.isTyped && value !== undefined && ['Name', 'Note', 'exists'].includes(field)
      this.say(user, cell, { value, isTyped }, before.get(cell))
    }
    this.remember(before)
    this.remember(after)
  }

  /** A user has seen the other's value, and chosen their own. */
  insisted(user: string, cell: string, value: unknown, seen?: unknown) {
    const own = this.words.get(cell)?.get(user)
    this.say(user, cell, { value, isTyped: Boolean(own?.isTyped) && own!.value === value }, seen)
  }

  /** It gives the family's tags. */
  insistedOnFamily(user: string, tag: string, screen: Picture): string[] {
    const cells = [...screen.keys()].filter((cell) => this.lineOf(tagIn(cell)).has(tag))
    for (const cell of cells) this.insisted(user, cell, screen.get(cell))
    return cells.map(tagIn)
  }

  insistedOnDelete(tag: string, screen: Picture) {
    for (const each of this.lineOf(tag)) if (!screen.has(`${each}/exists`)) this.sweeping.add(each)
  }

  /** A delete is given up, even where the row stays off the screen because a new one has its key. */
  gaveUpDelete(user: string, tag: string) {
    if (this.isUnwantedBy(user, tag)) this.insisted(user, `${tag}/exists`, 1)
  }

  isUnwantedBy(user: string, tag: string): boolean {
    const word = this.words.get(`${tag}/exists`)?.get(user)
    return word !== undefined && !word.value
  }

  revived(user: string, tag: string) {
    this.revivers.set(tag, (this.revivers.get(tag) ?? new Set<string>()).add(user))
    if (this.revivers.get(tag)!.size > 1) this.united.add(tag)
  }

  /** A deleted row is put back. What others had typed into it is not overwritten if a delete was meant to take it. */
  readded(user: string, tag: string) {
    this.revived(user, tag)
    for (const [cell, words] of this.mayBeSwept(tag) ? this.words : [])
      for (const [other, word] of tagIn(cell) === tag ? words : [])
        if (other !== user) words.set(other, { ...word, isTyped: false })
  }

  /** A command has been sent that adds these cells. Call the result once it is known to have run. */
  commanded(tag: string, cells: Picture): () => void {
    for (const [cell, value] of cells) this.first.set(cell, value)
    this.remember(cells)
    this.unanswered.add(tag)
    return () => this.unanswered.delete(tag)
  }

  doubted(tags: readonly string[]) {
    for (const tag of tags) this.doubtful.add(tag)
  }

  unite(tags: readonly string[]) {
    for (const tag of tags) this.united.add(tag)
  }

  namesOneRow(tag: string): boolean {
    return !this.united.has(tag)
  }

  /** Each way in which the saved rows are not what the users meant. */
  judge(saved: Picture): string[] {
    return [...new Set([...this.everHeld.keys(), ...saved.keys()])].flatMap((cell) => {
      const fault = this.united.has(tagIn(cell)) ? undefined : this.faultIn(cell, saved)
      const words = [...(this.words.get(cell) ?? [])].map(([user, { value }]) => `${user} said ${value}`)
      return fault
        ? `${fault}: ${cell} is ${saved.get(cell)}, and ${words.join(', ') || 'nobody changed it'}`
        : []
    })
  }

  private faultIn(cell: string, saved: Picture): string | undefined {
    const [tag, field, value] = [tagIn(cell), fieldIn(cell), saved.get(cell)]
    const words = [...(this.words.get(cell)?.values() ?? [])]
    const meant = words.length > 0 ? words.map((word) => word.value) : [this.first.get(cell)]
    const typed = words.filter(({ isTyped }) => isTyped)
    const mayBeSwept = this.mayBeSwept(tag)
    if (field === 'exists' && Number(value) > 1) return 'doubled'
    if (!saved.has(`${tag}/exists`)) {
      if (mayBeSwept || (this.unanswered.has(tag) && typed.length === 0)) return undefined
      if (field === 'exists') return meant.includes(undefined) ? undefined : 'lost row'
      return typed.length > 0 ? 'lost with its row' : undefined
    }
    const wasHeld = Boolean(this.everHeld.get(cell)?.has(value))
    if (field === 'exists')
      return meant.includes(value) || this.doubtful.has(tag) ? undefined : 'back from the dead'
    if (typed.length > 1) return 'overwritten unasked'
    // One user wanted the row gone and the other kept it, so it is as that one last saw it.
    if (meant.includes(value) || meant.includes(UNKNOWN) || (meant.includes(undefined) && wasHeld))
      return undefined
    if (field === 'parent' && meant.some((parent) => this.namesakesOf(parent).includes(String(value))))
      return undefined
    return field === 'parent' && mayBeSwept && (value === null || this.united.has(String(value)))
      ? undefined
      : 'lost edit'
  }

  private mayBeSwept(tag: string): boolean {
    return [...this.lineOf(tag)].some((each) => this.sweeping.has(each) || this.united.has(each))
  }

  private say(user: string, cell: string, word: Word, seen: unknown) {
    // However many copies of a row a screen has, they mean one row.
    if (fieldIn(cell) === 'exists' && word.value) word = { ...word, value: 1 }
    const standing = [...(this.words.get(cell) ?? [])].filter(
      ([, { value, isTyped }]) => !isTyped || value !== seen,
    )
    this.words.set(cell, new Map(standing).set(user, word))
  }

  private remember(picture: Picture) {
    for (const [cell, value] of picture)
      this.everHeld.set(cell, (this.everHeld.get(cell) ?? new Set()).add(value))
  }

  /** A row, and all that have ever been above it. */
  private lineOf(tag: string): Set<string> {
    const line = new Set([tag])
    for (const each of line)
      for (const parent of this.everHeld.get(`${each}/parent`) ?? [])
        if (parent) for (const one of [String(parent), ...this.namesakesOf(parent)]) line.add(one)
    return line
  }

  /** A child names its team by code, so it goes to whichever team has that code when it is saved. */
  private namesakesOf(tag: unknown): string[] {
    const codes = [...(this.everHeld.get(`${tag}/Code`) ?? [])]
    return codes.length === 0
      ? []
      : [...this.everHeld].flatMap(([cell, held]) =>
          fieldIn(cell) === 'Code' && codes.some((code) => held.has(code)) ? tagIn(cell) : [],
        )
  }
}
