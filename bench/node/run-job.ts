import { execFileSync } from 'node:child_process'
import { BENCH } from '../support/paths.js'
import type { Samples } from '../support/sample.js'
import type { Input } from './job.js'

export function runJob(contender: string, job: string, { size, source }: Input): Samples {
  const flags = ['--expose-gc', '--max-old-space-size=8192', '--import', 'tsx']
  const output = execFileSync(
    process.execPath,
    [...flags, 'node/worker.ts', contender, job, String(size), source],
    {
      cwd: BENCH,
      encoding: 'utf8',
      stdio: ['ignore', 'pipe', 'inherit'],
    },
  )
  return JSON.parse(output.trim().split('\n').at(-1)!) as Samples
}
