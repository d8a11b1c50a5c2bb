import { execFile, spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { expect } from '@playwright/test'
import { type EngineName, findProgram, launchers, listenOnAnyPort, type Remote } from './launch.js'

const [WIDTH, HEIGHT] = [1366, 960]
const WINDOW_CLASSES = { firefox: 'firefox', webkit: 'MiniBrowser', chromium: 'chrom' }

/** A browser on an X display of its own, with that display's keyboard, mouse, input method and clipboard. */
export class Desk {
  /** Where the page's corner is on the screen. */
  private corner: number[] | undefined

  constructor(
    readonly engine: EngineName,
    private readonly remote: Remote,
    private readonly env: NodeJS.ProcessEnv,
  ) {}

  read(expression: string) {
    return this.remote.evaluate(expression)
  }

  /** Waits for an expression in the page to have a value. */
  expect(expression: string) {
    return expect.poll(() => this.read(expression), { message: expression })
  }

  expectText(selector = 'body') {
    return this.expect(`document.querySelector(${JSON.stringify(selector)})?.innerText ?? ''`)
  }

  async open(url: string) {
    await this.remote.goto('about:blank')
    await this.remote.goto(url)
    await this.expect(`Boolean(document.querySelector('main > *'))`).toBe(true)
    if (this.corner) return
    // For a key that the layout lacks, xdotool borrows a code and gives it back before a busy browser has looked it up.
    await this.run('setxkbmap', 'us', '-variant', 'altgr-intl')
    this.corner = await this.findCorner()
  }

  /** Types each text, and presses each `{key}`, which has X's name for it. */
  async keys(...inputs: string[]) {
    for (const input of inputs) {
      if (input.startsWith('{')) await this.run('xdotool', 'key', input.slice(1, -1))
      else await this.run('xdotool', 'type', '--delay', 25, '--', input)
    }
  }

  /** Buttons 4 and 5 are the wheel. */
  async click(selector: string, button = 1, times = 1) {
    const element = `document.querySelector(${JSON.stringify(selector)})`
    await this.expect(`Boolean(${element})`).toBe(true)
    const { x, y, width, height } = JSON.parse(
      (await this.read(`JSON.stringify(${element}.getBoundingClientRect())`)) as string,
    )
    const point = [x + width / 2, y + height / 2].map((at, i) => Math.round(at + this.corner![i]))
    await this.run('xdotool', 'mousemove', ...point, 'click', '--repeat', times, button)
  }

  clipboard() {
    return this.run('xclip', '-selection', 'clipboard', '-out').catch(() => '')
  }

  /** Copies as another program would. That program ends with the display. */
  async setClipboard(text: string) {
    spawn('xclip', ['-selection', 'clipboard'], {
      env: this.env,
      stdio: ['pipe', 'ignore', 'ignore'],
    }).stdin.end(text)
    await expect.poll(() => this.clipboard()).toBe(text)
  }

  private async run(program: string, ...args: (string | number)[]) {
    return (
      await promisify(execFile)(findProgram(program), args.map(String), { env: this.env, timeout: 20_000 })
    ).stdout
  }

  /** There is no window manager to size the window and give it the focus. */
  private async findCorner() {
    const found = await this.run('xdotool', 'search', '--onlyvisible', '--class', WINDOW_CLASSES[this.engine])
    const id = found.trim().split('\n').at(-1)!
    await this.run('xdotool', 'windowmove', id, 0, 0, 'windowsize', id, WIDTH, HEIGHT, 'windowfocus', id)
    await this.expect(`innerWidth > ${WIDTH - 40}`).toBe(true)
    await this.read(
      `void addEventListener('mousemove', (e) => (window.corner = [e.screenX - e.clientX, e.screenY - e.clientY]))`,
    )
    await expect(async () => {
      await this.run('xdotool', 'mousemove', 500, 500, 'mousemove', 510, 510)
      expect(await this.read('window.corner')).toBeTruthy()
    }).toPass({ timeout: 15_000 })
    // The address bar may have the focus.
    await this.run('xdotool', 'mousemove', 3, HEIGHT - 60, 'click', 1)
    await this.expect('document.hasFocus()').toBe(true)
    return (await this.read('window.corner')) as number[]
  }
}

export async function withDesk(engine: EngineName, use: (desk: Desk) => Promise<void>) {
  const screen = spawn(
    findProgram('Xvfb'),
    ['-displayfd', '1', '-nolisten', 'tcp', '-screen', '0', `${WIDTH}x${HEIGHT}x24`],
    { stdio: ['ignore', 'pipe', 'ignore'] },
  )
  const HOME = mkdtempSync(join(tmpdir(), 'rowbind-desk-'))
  const proxy = await listenOnAnyPort()
  let remote: Remote | undefined
  try {
    const DISPLAY = `:${String(await once(screen.stdout, 'data')).trim()}`
    const env = {
      ...process.env,
      DISPLAY,
      HOME,
      LANG: 'C.UTF-8',
      NO_AT_BRIDGE: '1',
      GTK_IM_MODULE: 'gtk-im-context-simple',
    }
    remote = await launchers[engine]({ env, proxyPort: proxy.port })
    await use(new Desk(engine, remote, env))
  } finally {
    await remote?.close().catch(() => {})
    proxy.server.close()
    screen.kill()
    await once(screen, 'close')
    rmSync(HOME, { recursive: true, force: true, maxRetries: 5 })
  }
}
