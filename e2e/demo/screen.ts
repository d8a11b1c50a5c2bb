import type { Page } from '@playwright/test'
import { expect } from '../support/test.js'

/** The order-entry screen, found by its roles and labels. */
export async function openScreen(page: Page, url: string, customer: string) {
  await page.goto(`${url}?customer=${customer}`)
  const orders = page.getByRole('grid', { name: 'Orders' })
  const lines = page.getByRole('grid', { name: 'Order lines' })
  const cells = (grid: typeof orders, column: string) =>
    grid.locator(`[role=gridcell][data-column=${column}]`)
  await expect(cells(orders, 'OrderID').first()).toHaveText(/\d/)
  return {
    orders,
    lines,
    orderIds: cells(orders, 'OrderID'),
    lineCells: (column: string) => cells(lines, column),
    field: (label: string) => page.getByLabel(label, { exact: true }),
    button: (name: string) => page.getByRole('button', { name, exact: true }),
    total: page.locator('.lines').getByLabel('Order total'),
    /** Types each text and presses each `{Key}`. */
    async keys(...inputs: string[]) {
      for (const input of inputs) {
        if (input.startsWith('{')) await page.keyboard.press(input.slice(1, -1))
        else await page.keyboard.type(input)
      }
    },
  }
}
