import type { Locator, Page } from '@playwright/test'
import { expect, openStory } from '../support/test.js'

const OWN_ROWS = ':scope > [role=rowgroup] > [role=row], :scope > [role=rowgroup] > div > [role=row]'

/** One grid on the page. Rows go by `aria-rowindex`, in which the header is 1. */
export class Grid {
  readonly page: Page

  constructor(readonly element: Locator) {
    this.page = element.page()
  }

  static named(within: Page | Locator, name: string) {
    return new Grid(
      within.getByRole('grid', { name, exact: true }).or(within.getByRole('treegrid', { name, exact: true })),
    )
  }

  get rows() {
    return this.element.locator(OWN_ROWS)
  }

  get alert() {
    return this.page.getByRole('alert')
  }

  get editor() {
    return this.element.locator('[data-editing] :is(input, textarea)')
  }

  row(index: number) {
    return this.rows.and(this.page.locator(`[aria-rowindex="${index}"]`))
  }

  cell(row: number, column: string) {
    return this.row(row).locator(`> [data-column="${column}"]`)
  }

  header(column: string) {
    return this.cell(1, column)
  }

  rowHeader(row: number) {
    return this.row(row).getByRole('rowheader')
  }

  total(column: string) {
    return this.rows.last().locator(`> [data-column="${column}"]`)
  }

  /** A column's cells in the rows of data that are drawn. */
  column(name: string) {
    return this.rows
      .and(this.page.locator('[aria-selected]:not([data-state=new])'))
      .locator(`> [data-column="${name}"]`)
  }

  /** Presses each key, or types it where it is in quotes. */
  async keys(...keys: string[]) {
    for (const key of keys) {
      if (key.startsWith('"')) await this.page.keyboard.type(key.slice(1, -1))
      else await this.page.keyboard.press(key)
    }
  }

  /** Pastes as the browser would. The real clipboard is shared by the tests that run beside this one. */
  paste(text: string) {
    return this.page.evaluate((pasted) => {
      const clipboardData = new DataTransfer()
      clipboardData.setData('text/plain', pasted)
      document.activeElement!.dispatchEvent(
        new ClipboardEvent('paste', { clipboardData, bubbles: true, cancelable: true }),
      )
    }, text)
  }

  copy(type = 'copy') {
    return this.page.evaluate((name) => {
      const clipboardData = new DataTransfer()
      document.activeElement!.dispatchEvent(
        new ClipboardEvent(name, { clipboardData, bubbles: true, cancelable: true }),
      )
      return clipboardData.getData('text/plain')
    }, type)
  }

  /** Drags from the middle of one element to that of another, or by some pixels sideways. */
  async drag(from: Locator, to: Locator | number) {
    const middleOf = async (locator: Locator) => {
      const { x, y, width, height } = (await locator.boundingBox())!
      return [x + width / 2, y + height / 2] as const
    }
    const [x, y] = await middleOf(from)
    await this.page.mouse.move(x, y)
    await this.page.mouse.down()
    await this.page.mouse.move(...(typeof to === 'number' ? ([x + to, y] as const) : await middleOf(to)), {
      steps: 3,
    })
    await this.page.mouse.up()
  }

  async choose(column: string, item: string) {
    await this.header(column).click({ button: 'right' })
    await this.page.getByRole('menuitem', { name: item }).click()
  }

  scrollTop() {
    return this.element.evaluate((element) => element.scrollTop)
  }

  scrollTo(top: number) {
    return this.element.evaluate((element, to) => element.scrollTo(element.scrollLeft, to), top)
  }

  async widthOf(column: string) {
    return (await this.header(column).boundingBox())!.width
  }
}

export async function openGrid(page: Page, story: string, globals?: Record<string, string>) {
  await openStory(page, `grid-${story}`, globals)
  const grid = new Grid(page.locator('[role=grid], [role=treegrid]').first())
  await expect(grid.element).toBeVisible()
  return grid
}
