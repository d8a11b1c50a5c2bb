/** The source of an autoIncrement column's numbers. A number is spent even if its row is never added. */
export class Counter {
  /** A bigint only beyond the safe integers, since most keys are small and numbers are quicker. */
  next: number | bigint
  /** The numbers of rows that a load or a merge has yet to bring, which a listener's new row must not take. */
  reserved: ReadonlySet<string> | undefined

  constructor(
    seed: number,
    private readonly step: number,
  ) {
    this.next = seed
  }

  take(): number | bigint {
    while (this.reserved?.has(String(this.next))) this.moveAfter(this.next)
    const taken = this.next
    this.moveAfter(taken)
    return taken
  }

  /** Keeps clear of a value that was given explicitly. */
  passOver(value: unknown): void {
    if (value === null) return
    const given = typeof value === 'string' ? BigInt(value.split('.')[0]!) : (value as number | bigint)
    if (this.step > 0 ? given >= this.next : given <= this.next) this.moveAfter(given)
  }

  /** Whatever number a new row has, the database gives it another. */
  isTemporary(): boolean {
    return true
  }

  /** Carries on from another counter's next number, unless this one is already further along. */
  resume(next: number | bigint): void {
    this.passOver(BigInt(next) - BigInt(this.step))
  }

  private moveAfter(value: number | bigint): void {
    const next = Number(value) + this.step
    const safe = Number.isSafeInteger(Number(value)) && Number.isSafeInteger(next)
    this.next = safe ? next : BigInt(value) + BigInt(this.step)
  }
}
