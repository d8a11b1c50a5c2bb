import type { Locator, Page } from '@playwright/test'

export const PHONE = { viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true }

/** Touches that go through Chromium's own recognition of taps and scrolls. */
export async function fingerOn(page: Page) {
  const session = await page.context().newCDPSession(page)
  const send = (type, ...touchPoints) => session.send('Input.dispatchTouchEvent', { type, touchPoints })
  const middleOf = async (target: Locator) => {
    const { x, y, width, height } = (await target.boundingBox())!
    return { x: x + width / 2, y: y + height / 2 }
  }
  let at = { x: 0, y: 0 }
  const finger = {
    down: async (target: Locator) => send('touchStart', (at = await middleOf(target))),
    up: () => send('touchEnd'),
    async moveTo(target: Locator) {
      const [from, to] = [at, (at = await middleOf(target))]
      for (const part of [0.4, 0.7, 1])
        await send('touchMove', { x: from.x + (to.x - from.x) * part, y: from.y + (to.y - from.y) * part })
    },
    async drag(from: Locator, to: Locator) {
      await finger.down(from)
      await finger.moveTo(to)
      // A finger that lifts while it moves is a flick, and the browser takes the next tap as the end of that.
      await page.waitForTimeout(150)
      await send('touchMove', { x: at.x, y: at.y + 1 })
      await finger.up()
    },
    async doubleTap(target: Locator) {
      await target.scrollIntoViewIfNeeded()
      const [point, now] = [await middleOf(target), Date.now() / 1000]
      // The times are given, so that a busy machine does not make two taps of it.
      for (const [i, type] of (['touchStart', 'touchEnd', 'touchStart', 'touchEnd'] as const).entries())
        await session.send('Input.dispatchTouchEvent', {
          type,
          touchPoints: i % 2 ? [] : [point],
          timestamp: now + i * 0.06,
        })
    },
  }
  return finger
}
