/** What a menu is open for, and where. Without a point it opens at the active cell. */
export interface MenuRequest {
  readonly column?: string
  /** In place of the column's menu, the list of its values. */
  readonly listsValues?: boolean
  readonly point?: { readonly x: number; readonly y: number }
}

/** Where the browser's focus is, and where it is wanted. */
export class GridFocus {
  isWithin = false
  isWanted = false
  /** An open menu has the focus. */
  menu: MenuRequest | undefined

  /** The active cell is to take the focus, wherever that is. */
  request(): void {
    this.isWanted = true
  }

  takeRequest(): boolean {
    const { isWanted } = this
    this.isWanted = false
    return isWanted
  }

  setWithin(isWithin: boolean): void {
    this.isWithin = isWithin
  }

  showMenu(menu: MenuRequest | undefined): void {
    this.menu = menu
  }
}
