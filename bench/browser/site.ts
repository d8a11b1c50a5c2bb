import { copyFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { chromium, type Page } from '@playwright/test'
import { build, preview } from 'vite'
import { findBrowser } from '../../e2e/support/find-browser.js'
import { BENCH, CACHE, dataFile } from '../support/paths.js'
import { applicationBuild } from '../support/prepare.js'

const PAGES = ['rowbind', 'ag-grid', 'layouts', 'cliffs', 'import']

/** The built pages, served on the loopback address. */
export interface Site {
  /** Opens a page in a browser of its own, so that it starts cold. */
  visit<Result>(name: string, size: number, action: (page: Page) => Promise<Result>): Promise<Result>
  close(): Promise<void>
}

export async function openSite(sizes: readonly number[]): Promise<Site> {
  const outDir = join(CACHE, 'site')
  const input = PAGES.map((name) => join(BENCH, 'pages', `${name}.html`))
  const config = applicationBuild({
    outDir,
    emptyOutDir: true,
    rolldownOptions: { input },
  })
  await build(config)
  for (const size of sizes) copyFileSync(dataFile(size), join(outDir, basename(dataFile(size))))
  const server = await preview({ ...config, preview: { host: '127.0.0.1', port: 0 } })
  const executablePath = await findBrowser()
  return {
    async visit(name, size, action) {
      const args = ['--js-flags=--expose-gc', '--disable-smooth-scrolling']
      const browser = await chromium.launch({ executablePath, args })
      try {
        const page = await browser.newPage({
          viewport: { width: 1280, height: 720 },
          locale: 'en-US',
          permissions: ['clipboard-read', 'clipboard-write'],
        })
        page.on('pageerror', (error) => console.error(`${name}:`, error))
        await page.goto(`${server.resolvedUrls!.local[0]}pages/${name}.html?size=${size}`)
        return await action(page)
      } finally {
        await browser.close()
      }
    },
    close: () => server.close(),
  }
}
