import type { Page } from '@playwright/test'

export interface Entry {
  id: string
  title: string
  type: 'story' | 'docs'
}

/** Every story and docs page of the Storybook that is being served. */
export async function readIndex(): Promise<Entry[]> {
  const reply = await fetch(`${process.env.STORIES_URL}index.json`)
  return Object.values((await reply.json()).entries)
}

/** Sends Storybook an event, and waits for one of those that answer it. */
function ask(page: Page, event: string, payload: object, answers: string[]): Promise<void> {
  return page.evaluate(
    ({ event, payload, answers }) =>
      new Promise<void>((resolve) => {
        const channel = window.__STORYBOOK_ADDONS_CHANNEL__
        for (const answer of answers) channel.once(answer, () => resolve())
        channel.emit(event, payload)
      }),
    { event, payload, answers },
  )
}

/** Shows another story or docs page in an open Storybook, which is far quicker than a page load. */
export function switchTo(page: Page, storyId: string, viewMode: Entry['type'] = 'story'): Promise<void> {
  const shown = viewMode === 'docs' ? 'docsRendered' : 'storyFinished'
  return ask(page, 'setCurrentStory', { storyId, viewMode }, [shown, 'storyMissing', 'storyUnchanged'])
}

/** Gathers what goes wrong in a page. The result gives what is new since it was last called. */
export function watchFaults(page: Page): () => string[] {
  const faults: string[] = []
  page.on('pageerror', (error) => faults.push(`Page error: ${error}`))
  page.on('console', (message) => {
    if (message.type() === 'error') faults.push(`Console error: ${message.text()}`)
  })
  page.on('request', (request) => {
    const url = request.url()
    if (url.startsWith('http') && !url.startsWith(process.env.STORIES_URL!)) faults.push(`Request to ${url}`)
  })
  return () => faults.splice(0)
}
