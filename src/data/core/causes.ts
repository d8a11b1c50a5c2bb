import type { DataRow } from './faces.js'

/** Who makes a change: a person or the application's code, a server, undo and redo, or a draft's restore. */
export type Origin = 'user' | 'server' | 'undo' | 'restore'

/** The unsaved delete or change of key that a child's change follows from. */
export interface Cause {
  readonly row: DataRow
  /** `cascade`: the child was there when its parent changed. `late`: it was loaded afterwards. */
  readonly how: 'cascade' | 'late'
}

const PAGE_SIZE = 256

/** A table's causes, by slot. They are in pages of arrays, since a Map would slow a large cascade by a third. */
export class Causes {
  size = 0
  private pages: (Cause | undefined)[][] = []

  get(slot: number): Cause | undefined {
    return this.pages[Math.floor(slot / PAGE_SIZE)]?.[slot % PAGE_SIZE]
  }

  set(slot: number, cause: Cause | undefined): void {
    const previous = this.get(slot)
    if (previous === cause) return
    const page = (this.pages[Math.floor(slot / PAGE_SIZE)] ??= new Array(PAGE_SIZE))
    page[slot % PAGE_SIZE] = cause
    this.size += Number(Boolean(cause)) - Number(Boolean(previous))
    if (this.size === 0) this.pages = []
  }
}
