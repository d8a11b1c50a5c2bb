import { execFileSync } from 'node:child_process'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { preview } from 'vite'

/** Builds the Storybook once and serves it for the browser tests. STORIES=none skips that. */
export default async function serveStories() {
  if (process.env.STORIES === 'none') return undefined
  const outDir = mkdtempSync(join(tmpdir(), 'rowbind-stories-'))
  const storybook = 'node_modules/storybook/dist/bin/dispatcher.js'
  // A build of only some stories is quicker still without docs pages and props tables.
  const options = ['--loglevel', 'error', '--output-dir', outDir, ...(process.env.STORIES ? ['--test'] : [])]
  execFileSync(process.execPath, [storybook, 'build', ...options], {
    env: { STORIES_REACT: 'development', ...process.env },
    stdio: ['ignore', 'ignore', 'inherit'],
  })
  const server = await preview({
    configFile: false,
    build: { outDir },
    preview: { host: '127.0.0.1', port: 0 },
  })
  process.env.STORIES_URL = server.resolvedUrls!.local[0]
  return async () => {
    await server.close()
    rmSync(outDir, { recursive: true })
  }
}
