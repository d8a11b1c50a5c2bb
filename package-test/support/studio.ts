import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { createInterface } from 'node:readline'

export interface Studio {
  readonly address: string
  /** What it has said on standard error. */
  said(): string
  /** Presses Ctrl+C, and gives the exit code. */
  stop(): Promise<number | null>
}

/** Runs `rowbind studio` from the command's file, until it has printed its address. */
export async function startStudio(command: string, cwd: string, args: readonly string[]): Promise<Studio> {
  const child = spawn(process.execPath, [command, 'studio', ...args], {
    cwd,
    stdio: ['ignore', 'pipe', 'pipe'],
  })
  const closed = once(child, 'close')
  let said = ''
  child.stderr.on('data', (text) => (said += text))
  const stop = async () => {
    child.kill('SIGINT')
    await closed
    return child.exitCode
  }
  for await (const address of createInterface(child.stdout)) return { address, said: () => said, stop }
  await closed
  throw new Error(`The studio did not start.\n${said}`)
}
