import { resolve } from 'node:path'
import { ownDirectories, runDirectory } from './run-directory.js'

// npm runs a script in the package's folder, and says in INIT_CWD where it was called from.
const given = process.argv.slice(2).map((directory) => resolve(process.env.INIT_CWD ?? '.', directory))
let passed = 0
let failed = 0
for (const directory of given.length > 0 ? given : ownDirectories) {
  const outcome = await runDirectory(directory)
  for (const failure of outcome.failures) console.log(failure)
  passed += outcome.passed
  failed += outcome.failures.length
}
console.log(`${passed} passed, ${failed} failed`)
process.exitCode = failed > 0 ? 1 : 0
