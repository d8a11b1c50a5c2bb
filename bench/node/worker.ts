import type { Job } from './job.js'

const [contender, job, size] = process.argv.slice(2)
const { jobs } = (await import(`./${contender}.js`)) as { jobs: Record<string, Job> }
console.log(JSON.stringify(await jobs[job!]!(Number(size))))
// A peer's timers would keep the process alive.
process.exit()
