import { spawn } from 'node:child_process'
import { once } from 'node:events'

export interface DemoServer {
  url: string
  output: string
  stop(signal?: NodeJS.Signals): Promise<void>
}

/** Starts the demo as `npm start` does. It rejects with what the demo printed to standard error if that exits. */
export function startDemo(env: Record<string, string>, ...args: string[]): Promise<DemoServer> {
  const child = spawn(process.execPath, ['--import', 'tsx', 'demo/server/main.ts', ...args], {
    env: { ...process.env, PORT: '0', DATABASE_URL: '', FORCE_COLOR: undefined, ...env },
  })
  const closed = once(child, 'close')
  const stop = async (signal: NodeJS.Signals = 'SIGTERM') => {
    child.kill(signal)
    await closed
  }
  return new Promise((resolve, reject) => {
    let output = ''
    let errors = ''
    child.stderr.on('data', (text) => (errors += text))
    child.stdout.on('data', (text) => {
      const url = /http:\S+\//.exec((output += text))?.[0]
      if (url) resolve({ url, output, stop })
    })
    void closed.then(([code]) => reject(new Error(`exit ${code}: ${errors}`)))
  })
}
