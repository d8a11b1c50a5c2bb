import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { chromium } from '@playwright/test'

const COMMANDS = [
  'chromium',
  'chromium-browser',
  'google-chrome',
  'google-chrome-stable',
  'chrome.exe',
  'msedge.exe',
]
const INSTALLED = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
  'C:\\Program Files (x86)\\Microsoft\\Edge\\Application\\msedge.exe',
]

/** A Chromium from BROWSER_PATH, from PATH, Playwright's own, an installed one, or on Linux the one from npm. */
export async function findBrowser(commands = COMMANDS): Promise<string> {
  const { BROWSER_PATH, PATH = '' } = process.env
  if (BROWSER_PATH && !existsSync(BROWSER_PATH))
    throw new Error(`BROWSER_PATH is ${BROWSER_PATH}, which does not exist.`)
  const onPath = commands.flatMap((command) => PATH.split(delimiter).map((folder) => join(folder, command)))
  const found = BROWSER_PATH || [...onPath, chromium.executablePath(), ...INSTALLED].find(existsSync)
  if (found) return found
  if (process.platform === 'linux') return (await import('@sparticuz/chromium')).default.executablePath()
  throw new Error(
    'No browser was found. Set BROWSER_PATH to Chrome or Edge, or run: npx playwright install chromium',
  )
}

/** Chromium's headless shell, where there is one. It builds no window for each page, which halves the tests' time. */
export function findHeadlessBrowser(): Promise<string> {
  return findBrowser(['chromium-headless-shell', ...COMMANDS])
}
