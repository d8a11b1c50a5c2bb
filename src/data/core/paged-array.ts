const PAGE_BITS = 5
const PAGE_SIZE = 1 << PAGE_BITS

/** Objects by a number, for numbers that come close together. With a million of them, it is far quicker than a Map. */
export class PagedArray<T extends object> {
  size = 0
  private pages: (T | undefined)[][] = []

  get(index: number): T | undefined {
    return this.pages[index >> PAGE_BITS]?.[index & (PAGE_SIZE - 1)]
  }

  set(index: number, value: T | undefined): void {
    const previous = this.get(index)
    if (previous === value) return
    const page = (this.pages[index >> PAGE_BITS] ??= new Array(PAGE_SIZE))
    page[index & (PAGE_SIZE - 1)] = value
    this.size += (value ? 1 : 0) - (previous ? 1 : 0)
    if (this.size === 0) this.pages = []
  }

  values(): T[] {
    return this.pages.flat().filter((value) => value !== undefined)
  }
}
