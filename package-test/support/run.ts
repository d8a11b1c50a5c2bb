import { spawnSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

export const checkout = fileURLToPath(new URL('../..', import.meta.url))
export const manifest = JSON.parse(readFileSync(join(checkout, 'package.json'), 'utf8'))

export interface Outcome {
  status: number | null
  stdout: string
  stderr: string
}

/** Runs Node with no colours and no module path but the folder's own. */
export function node(cwd: string, args: string[], settings: Record<string, string> = {}): Outcome {
  const env = { ...process.env, FORCE_COLOR: undefined, NO_COLOR: '1', NODE_PATH: undefined, ...settings }
  const { status, stdout, stderr, error } = spawnSync(process.execPath, args, { cwd, env, encoding: 'utf8' })
  if (error) throw error
  return { status, stdout, stderr }
}

/** Runs the npm that started the tests, with its settings. */
export function npm(cwd: string, args: string[], settings?: Record<string, string>): Outcome {
  const { npm_execpath: program } = process.env
  if (!program) throw new Error('Start these tests with: npm run test:package')
  return node(cwd, [program, ...args], settings)
}

/** The output of a command that has to succeed. */
export function outputOf({ status, stdout, stderr }: Outcome): string {
  if (status !== 0) throw new Error(`The command ended with status ${status}.\n${stdout}${stderr}`)
  return stdout
}
