import type { Comparer } from '../../../data/contract.js'
import type { GridColumn } from './grid-column.js'

/**
 * A lookup column's texts as they were when first asked for. A view's index is sorted and filtered by these, so it
 * stays sound while the list changes, until it is rebuilt with new ones.
 */
export class LookupTexts {
  private readonly texts = new Map<unknown, string>()
  private contents: object

  constructor(private column: GridColumn) {
    this.contents = column.lookup!.list.getContents()
  }

  textOf(value: unknown): string {
    let text = this.texts.get(value)
    if (text === undefined) this.texts.set(value, (text = this.column.lookup!.textOf(value)))
    return text
  }

  readonly compare: Comparer = (a, b) => {
    if (a === b || a === null || b === null) return Number(b === null) - Number(a === null)
    return this.column.data!.core.collation.compare(this.textOf(a), this.textOf(b))
  }

  /** Keeps apart two values that have the same text, as groups must. */
  readonly compareForGroups: Comparer = (a, b) => this.compare(a, b) || this.column.data!.compareValues(a, b)

  /** Takes up the column as it is now, and tells whether every text is still right. */
  follow(column: GridColumn | undefined): boolean {
    if (!column?.lookup || column.data !== this.column.data) return false
    const { lookup } = column
    const contents = lookup.list.getContents()
    if (column === this.column && contents === this.contents) return true
    this.column = column
    this.contents = contents
    return [...this.texts].every(([value, text]) => lookup.textOf(value) === text)
  }
}
