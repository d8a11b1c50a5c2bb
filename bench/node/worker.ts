import type { Source } from '../support/lines.js'
import type { Job } from './job.js'

const [contender, job, size, source] = process.argv.slice(2)
const { jobs } = (await import(`./${contender}.js`)) as { jobs: Record<string, Job> }
console.log(JSON.stringify(await jobs[job!]!({ size: Number(size), source: source as Source })))
// A peer's timers would keep the process alive.
process.exit()
