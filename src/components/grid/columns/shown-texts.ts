import type { ShownOrder } from '../../../data/contract.js'
import type { GridColumn } from './grid-column.js'

/**
 * A column's texts as they were when first asked for. A view's index is sorted, grouped and filtered by these, so it
 * stays sound while a lookup's list or a format changes, until it is rebuilt with new ones.
 */
export class ShownTexts {
  private readonly texts = new Map<unknown, string>()
  private readonly firstByText = new Map<string, unknown>()
  private contents: object | undefined

  constructor(private column: GridColumn) {
    this.contents = column.lookup?.list.getContents()
    const field = column.data && column.lookup?.parentFieldOf(column.data)
    for (const order of [this.compare, this.compareForGroups]) Object.assign(order, { field })
  }

  textOf(value: unknown): string {
    let text = this.texts.get(value)
    if (text === undefined) this.texts.set(value, (text = this.shownBy(this.column, value)))
    return text
  }

  /** The order of a lookup's texts. */
  readonly compare: ShownOrder = (a, b) => {
    if (a === b || a === null || b === null) return Number(b === null) - Number(a === null)
    return this.column.data!.core.collation.compare(this.textOf(a), this.textOf(b))
  }

  /** One value for all that belong in a group: those that a format shows alike. A lookup's namesakes stay apart. */
  readonly groupValueOf = (value: unknown): unknown => {
    if (value === null || this.column.lookup) return value
    const text = this.textOf(value)
    if (!this.firstByText.has(text)) this.firstByText.set(text, value)
    return this.firstByText.get(text)
  }

  readonly compareForGroups: ShownOrder = (a, b) =>
    (this.column.lookup && this.compare(a, b)) ||
    this.column.data!.compareValues(this.groupValueOf(a), this.groupValueOf(b))

  /** Takes up the column as it is now, and tells whether every text is still right. */
  follow(column: GridColumn | undefined): boolean {
    if (!column || column.data !== this.column.data || !column.lookup !== !this.column.lookup) return false
    const contents = column.lookup?.list.getContents()
    if (column === this.column && contents === this.contents) return true
    this.column = column
    this.contents = contents
    return [...this.texts].every(([value, text]) => this.shownBy(column, value) === text)
  }

  private shownBy(column: GridColumn, value: unknown): string {
    return (column.lookup ?? column).textOf(value)
  }
}
