import { once } from 'node:events'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import react from '@vitejs/plugin-react'
import { build, type Rolldown } from 'vite'
import { packageAliases } from '../../scripts/entry-points.js'

/** Every screen runs under this policy, which allows no inline style or script, no `data:` URL and no HTML from text. */
const POLICY = "default-src 'self'; require-trusted-types-for 'script'"
const PAGE = `<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<title>Screen</title><link rel="stylesheet" href="/screens.css"><body class="rb-page"><main></main>
<script type="module" src="/screens.js"></script>`

/** Builds `e2e/screens`, pages that no story should be, and serves each component there at `/Name`. */
export async function serveScreens() {
  const { output } = (await build({
    configFile: false,
    logLevel: 'error',
    plugins: [react()],
    resolve: { alias: packageAliases },
    define: { 'process.env.NODE_ENV': '"development"' },
    build: {
      write: false,
      minify: false,
      reportCompressedSize: false,
      rolldownOptions: {
        input: 'e2e/screens/main.tsx',
        output: { entryFileNames: 'screens.js', assetFileNames: 'screens.css' },
      },
    },
  })) as Rolldown.RolldownOutput
  const server = createServer(({ url }, reply) => {
    const file = output.find(({ fileName }) => url === `/${fileName}`)
    const type = !file ? 'html' : file.type === 'chunk' ? 'javascript' : 'css'
    reply.writeHead(200, { 'content-type': `text/${type}; charset=utf-8`, 'content-security-policy': POLICY })
    reply.end(!file ? PAGE : file.type === 'chunk' ? file.code : file.source)
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    close() {
      server.close()
      server.closeAllConnections()
    },
  }
}
