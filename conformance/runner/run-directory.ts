import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { basename, join, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { runExpressionCase } from './expressions.js'
import { runFormatCase } from './formats.js'
import { runScenario } from './scenarios.js'
import { runXmlCase } from './xml.js'

/** Gives null for a pass, and otherwise the difference. */
type CaseRunner = (testCase: never, directory: string) => string | null | Promise<string | null>

const runners: Record<string, CaseRunner> = {
  scenarios: runScenario,
  expressions: runExpressionCase,
  formats: runFormatCase,
  xml: runXmlCase,
}

/** The project's own cases, for each area that has a runner. */
export const ownDirectories = Object.keys(runners).map((area) =>
  fileURLToPath(new URL(`../${area}`, import.meta.url)),
)

export interface Outcome {
  passed: number
  /** One line for each failure: the case's id and the difference. */
  failures: string[]
}

/** Runs every case in a directory, whose last name tells their format. */
export async function runDirectory(directory: string): Promise<Outcome> {
  const outcome: Outcome = { passed: 0, failures: [] }
  const area = basename(resolve(directory))
  const files = existsSync(directory) ? readdirSync(directory).filter((file) => file.endsWith('.jsonl')) : []
  if (files.length === 0) outcome.failures.push(`${directory}: there are no .jsonl files of cases here`)

  for (const file of files.sort()) {
    for (const [i, line] of readFileSync(join(directory, file), 'utf8').split('\n').entries()) {
      if (line.trim() === '') continue
      let id = `${file}:${i + 1}`
      let found: string | null
      try {
        const testCase = JSON.parse(line.trim()) as { id?: string }
        id = testCase.id ?? id
        if (!Object.hasOwn(runners, area))
          throw new Error(`no runner for '${area}', only for ${Object.keys(runners).join(', ')}`)
        found = await runners[area]!(testCase as never, directory)
      } catch (error) {
        found = `cannot be run: ${String(error)}`
      }
      if (found === null) outcome.passed++
      else outcome.failures.push(`${id}: ${found}`)
    }
  }
  return outcome
}
