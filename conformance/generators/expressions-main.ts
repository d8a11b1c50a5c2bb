// Puts new cases to System.Data and to rowbind. Those that disagree go to standard output, ready for found.jsonl.
//   node --import tsx conformance/generators/expressions-main.ts SEED COUNT
import { fileURLToPath } from 'node:url'
import { runExpressionCase } from '../runner/expressions.js'
import { seedAndCount } from './dice.js'
import { recordAnswers } from './expressions-oracle.js'
import { generateExpressionCases } from './expressions.js'

const [seed, count] = seedAndCount(process.argv.slice(2))
const directory = fileURLToPath(new URL('../expressions', import.meta.url))
const { kept, leftOut } = recordAnswers(generateExpressionCases(seed, count))
let disagreeing = 0
for (const testCase of kept) {
  const difference = runExpressionCase(testCase, directory)
  if (difference === null) continue
  disagreeing++
  console.log(JSON.stringify(testCase))
  console.error(`${testCase.id}: ${difference}`)
}
for (const [reason, total] of Object.entries(leftOut)) console.error(`Left out, ${reason}: ${total}`)
console.error(`${kept.length - disagreeing} agree, ${disagreeing} disagree`)
process.exitCode = disagreeing === 0 ? 0 : 1
