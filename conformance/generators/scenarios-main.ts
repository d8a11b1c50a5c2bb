// Puts new scenarios to System.Data and to rowbind. Those that disagree go to standard output, ready for found.jsonl.
//   node --import tsx conformance/generators/scenarios-main.ts SEED COUNT
import { spawnSync } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import { runScenario, type Scenario } from '../runner/scenarios.js'
import { Dice, seedAndCount } from './dice.js'
import { avoidAccidents } from './scenarios-accidents.js'
import { Walk } from './scenarios.js'

const CHANGES_PER_WALK = 25
const oracle = fileURLToPath(new URL('../oracle/scenarios/run', import.meta.url))

const [seed, count] = seedAndCount(process.argv.slice(2))
const dice = new Dice(seed)
let waiting = Array.from({ length: count }, (_, i) => {
  const walk = new Walk(dice, `walk-${seed}-${i}`, avoidAccidents)
  walk.begin()
  for (let change = 0; change < CHANGES_PER_WALK; change++) walk.step()
  return walk.scenario
})

let disagreeing = 0
while (waiting.length > 0) {
  const input = waiting.map((scenario) => JSON.stringify(scenario)).join('\n')
  const { stdout, stderr } = spawnSync('sh', [oracle, '-'], { input, encoding: 'utf8', maxBuffer: Infinity })
  const answered = stdout.split('\n').filter(Boolean)
  for (const line of answered) {
    const scenario = JSON.parse(line) as Scenario
    const difference = runScenario(scenario)
    if (difference === null) continue
    disagreeing++
    const steps = scenario.steps.slice(0, Number(/\d+/.exec(difference)![0]) + 1)
    console.log(JSON.stringify({ ...scenario, steps }))
    console.error(`${scenario.id}: ${difference}`)
  }
  waiting = waiting.slice(answered.length)
  // The oracle stops at a handle that it never bound, so some earlier answer differed. A shorter walk shows which.
  const stopped = waiting[0]
  if (stopped && !stderr.includes('is not a handle'))
    throw new Error(`The oracle failed on ${stopped.id}: ${stderr}`)
  const missing = /: (\S+) is not a handle/.exec(stderr)?.[1]
  stopped?.steps.splice(
    stopped.steps.findIndex(({ on, row, source }) => [on, row, source].includes(missing!)),
  )
}
console.error(`${count - disagreeing} agree, ${disagreeing} disagree`)
process.exitCode = disagreeing === 0 ? 0 : 1
