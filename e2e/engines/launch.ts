import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, mkdirSync, writeFileSync } from 'node:fs'
import { type AddressInfo, createServer } from 'node:net'
import { delimiter, join } from 'node:path'
import { expect } from '@playwright/test'
import puppeteer, { type LaunchOptions } from 'puppeteer-core'
import { findBrowser } from '../support/find-browser.js'

export type EngineName = 'firefox' | 'webkit' | 'chromium'

/** A browser's protocol only opens pages and reads them. All input comes from the X server. */
export interface Remote {
  goto(url: string): Promise<unknown>
  evaluate(expression: string): Promise<unknown>
  close(): Promise<unknown>
}

interface Setting {
  readonly env: NodeJS.ProcessEnv
  /** A proxy that answers nothing, so that the browser reaches no other computer. */
  readonly proxyPort: number
}

export function findProgram(...names: string[]) {
  const folders = (process.env.PATH ?? '').split(delimiter)
  const found = names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync)
  if (!found) throw new Error(`${names[0]} is not on PATH. docs/development.md lists what these tests need.`)
  return found
}

export async function listenOnAnyPort() {
  const server = createServer((socket) => socket.destroy())
  await once(server.listen(0, '127.0.0.1'), 'listening')
  return { server, port: (server.address() as AddressInfo).port }
}

async function withPuppeteer(options: LaunchOptions): Promise<Remote> {
  const browser = await puppeteer.launch({
    headless: false,
    defaultViewport: null,
    timeout: 90_000,
    ...options,
  })
  const [page] = await browser.pages()
  page.on('dialog', (dialog) => void dialog.accept().catch(() => {}))
  return {
    goto: (url) => page.goto(url),
    evaluate: (expression) => page.evaluate(expression),
    close: () => browser.close(),
  }
}

async function webkit({ env, proxyPort }: Setting): Promise<Remote> {
  const { server, port } = await listenOnAnyPort()
  await once(server.close(), 'close')
  const driver = spawn(findProgram('WebKitWebDriver'), ['--host=127.0.0.1', `--port=${port}`], {
    env: { ...env, WEBKIT_DISABLE_COMPOSITING_MODE: '1', LIBGL_ALWAYS_SOFTWARE: '1' },
    stdio: 'ignore',
  })
  const ask = async (method: string, path: string, body?: object) => {
    const reply = await fetch(`http://127.0.0.1:${port}${path}`, { method, body: JSON.stringify(body) })
    const { value } = await reply.json()
    if (!reply.ok) throw new Error(`WebKitWebDriver: ${value.error}. ${value.message}`)
    return value
  }
  try {
    await expect(() => ask('GET', '/status')).toPass({ timeout: 30_000 })
    const address = `127.0.0.1:${proxyPort}`
    const proxy = { proxyType: 'manual', httpProxy: address, sslProxy: address, noProxy: ['127.0.0.1'] }
    const { sessionId } = await ask('POST', '/session', { capabilities: { alwaysMatch: { proxy } } })
    const session = `/session/${sessionId}`
    return {
      goto: (url) => ask('POST', `${session}/url`, { url }),
      evaluate: (code) => ask('POST', `${session}/execute/sync`, { script: `return (${code})`, args: [] }),
      close: () => ask('DELETE', session).finally(() => driver.kill()),
    }
  } catch (error) {
    driver.kill()
    throw error
  }
}

/** Chromium would offer to save an order's address, in a bubble that covers the page and takes the keys. */
function chromiumProfileIn(home: string) {
  const profile = join(home, 'chromium')
  mkdirSync(join(profile, 'Default'), { recursive: true })
  writeFileSync(
    join(profile, 'Default/Preferences'),
    JSON.stringify({ autofill: { profile_enabled: false } }),
  )
  return profile
}

export const launchers: Record<EngineName, (setting: Setting) => Promise<Remote>> = {
  webkit,
  firefox: ({ env, proxyPort }) =>
    withPuppeteer({
      env,
      browser: 'firefox',
      executablePath: findProgram('firefox-esr', 'firefox'),
      extraPrefsFirefox: {
        // In test mode Firefox pretends to have the focus, and bypasses the input method.
        'focusmanager.testmode': false,
        'network.proxy.type': 1,
        'network.proxy.failover_direct': false,
        'network.proxy.allow_bypass': false,
        'network.proxy.http': '127.0.0.1',
        'network.proxy.http_port': proxyPort,
        'network.proxy.ssl': '127.0.0.1',
        'network.proxy.ssl_port': proxyPort,
      },
    }),
  chromium: async ({ env, proxyPort }) =>
    withPuppeteer({
      env,
      executablePath: await findBrowser(),
      userDataDir: chromiumProfileIn(env.HOME!),
      args: [
        ...(process.getuid?.() === 0 ? ['--no-sandbox', '--test-type'] : []),
        '--disable-gpu',
        `--proxy-server=127.0.0.1:${proxyPort}`,
      ],
    }),
}
