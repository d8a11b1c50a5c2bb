import { execFileSync, fork } from 'node:child_process'
import { once } from 'node:events'
import { BENCH } from '../support/paths.js'
import type { Side } from '../support/results.js'
import type { Samples } from '../support/sample.js'

/** At the benchmark's million, these are a fill of 200,000 rows and a save of 10,000. */
export const filledOf = (size: number): number => size / 5
export const savedOf = (size: number): number => Math.ceil(size / 100)

/** A server is long-lived, so it is warmed up first. Each client is a fresh process. */
export async function measureWire(
  database: string,
  size: number,
  sides: readonly Side[],
): Promise<[Side, Samples][]> {
  const execArgv = ['--expose-gc', '--import', 'tsx']
  // The driver reads a date as local midnight, which the save by hand sends back in UTC.
  const options = { cwd: BENCH, env: { ...process.env, TZ: 'UTC' } }
  const server = fork('wire/server.ts', [database, String(filledOf(size))], { ...options, execArgv })
  const ended = once(server, 'exit')
  try {
    const [port] = (await Promise.race([once(server, 'message'), ended])) as [number]
    if (server.exitCode !== null) throw new Error("The benchmark's server did not start.")
    const visit = (side: Side): [Side, Samples] => {
      const client = ['wire/client.ts', side, `http://127.0.0.1:${port}`, String(savedOf(size))]
      const output = execFileSync(process.execPath, [...execArgv, ...client], {
        ...options,
        encoding: 'utf8',
      })
      return [side, JSON.parse(output) as Samples]
    }
    sides.forEach(visit)
    return sides.map(visit)
  } finally {
    server.kill()
    await ended
  }
}
