/** How many levels a cascade goes down by recursion, which raises events in ADO.NET's order. */
const RECURSION_LIMIT = 100

/** Lets a cascade run to any depth without overflowing the stack, by taking up its deeper steps from the top. */
export class CascadeQueue {
  private depth = 0
  private readonly waiting: (() => void)[] = []
  private readonly visited = new Set<object>()

  /** Runs one row's cascade. The outermost also runs every step that had to wait. */
  level(cascade: () => void): void {
    const { waiting } = this
    const before = waiting.length
    this.depth++
    try {
      cascade()
      if (this.depth === 1) for (const step of waiting) step()
    } catch (error) {
      waiting.length = before
      throw error
    } finally {
      if (--this.depth === 0 && waiting.length + this.visited.size > 0) {
        waiting.length = 0
        this.visited.clear()
      }
    }
  }

  /** Changes one child, now or later. A step that could go round a ring of rows for ever names its row. */
  step(change: () => void, rowOf?: () => object): void {
    if (this.depth < RECURSION_LIMIT) return change()
    const row = rowOf?.()
    if (row && this.visited.has(row)) return
    if (row) this.visited.add(row)
    this.waiting.push(change)
  }
}
