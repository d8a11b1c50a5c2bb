import { type ErrorCode, RowbindError, suggest } from '../../values/contract.js'

/** Tables, columns or relations, in order. A name resolves exactly, else without case when only one matches. */
export class NamedList<Item extends { readonly name: string }> {
  private listed: readonly Item[] | undefined
  private handedOut: readonly Item[] | undefined
  private readonly byName = new Map<string, Item>()

  constructor(
    private readonly kind: 'table' | 'column' | 'relation',
    private readonly ownerName: () => string,
  ) {}

  /** Made anew after each change, so a loop over it is not disturbed. */
  get items(): readonly Item[] {
    return (this.listed ??= [...this.byName.values()])
  }

  /** The items to hand out. Our own loops avoid it, because V8 reads a frozen array slowly. */
  get frozen(): readonly Item[] {
    return (this.handedOut ??= Object.freeze([...this.items]))
  }

  get count(): number {
    return this.byName.size
  }

  add(item: Item): void {
    if (typeof item.name !== 'string' || item.name === '') {
      throw this.error('Argument', item.name, `A ${this.kind} of ${this.ownerName()} needs a name.`)
    }
    if (this.byName.has(item.name)) {
      throw this.error(
        'DuplicateName',
        item.name,
        `${this.ownerName()} already has a ${this.kind} '${item.name}'.`,
      )
    }
    this.byName.set(item.name, item)
    this.listed = this.handedOut = undefined
  }

  /** The name that ADO.NET gives one that has none, such as `Column1`. */
  freeName(): string {
    const stem = this.kind[0]!.toUpperCase() + this.kind.slice(1)
    let number = 1
    while (this.ignoringCase(stem + number).length > 0) number++
    return stem + number
  }

  remove(item: Item): void {
    this.byName.delete(item.name)
    this.listed = this.handedOut = undefined
  }

  exactly(name: string): Item | undefined {
    return this.byName.get(name)
  }

  find(name: string): Item | undefined {
    const exact = this.byName.get(name)
    if (exact) return exact
    const matches = this.ignoringCase(name)
    return matches.length === 1 ? matches[0] : undefined
  }

  require(name: string, code: ErrorCode = 'Argument'): Item {
    const item = this.find(name)
    if (item) return item
    const matches = this.ignoringCase(name).map((match) => `'${match.name}'`)
    const message =
      matches.length > 1
        ? `In ${this.ownerName()}, '${name}' could mean ${matches.join(' or ')}. Write it in the same case.`
        : `${this.ownerName()} has no ${this.kind} '${name}'.${suggest(String(name), this.byName.keys())}`
    throw this.error(code, name, message)
  }

  private ignoringCase(name: string): Item[] {
    const folded = String(name).toLowerCase()
    return this.items.filter((item) => item.name.toLowerCase() === folded)
  }

  private error(code: ErrorCode, name: string, message: string): RowbindError {
    const place = { table: { table: name }, column: { table: this.ownerName(), column: name }, relation: {} }
    return new RowbindError(code, message, place[this.kind])
  }
}
