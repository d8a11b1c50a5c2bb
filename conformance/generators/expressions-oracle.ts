import { execFileSync } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import type { ExpressionCase } from '../runner/expressions.js'

const ORACLE = fileURLToPath(new URL('../oracle/expressions/run', import.meta.url))
const FIXTURE = fileURLToPath(new URL('../expressions/fixture.json', import.meta.url))

/** The errors that the format lists. Any other is System.Data failing inside. */
const LISTED_ERRORS = new Set([
  'SyntaxError',
  'Evaluate',
  'Overflow',
  'DivideByZero',
  'Format',
  'InvalidCast',
  'Data',
  'ArgumentOutOfRange',
  'Argument',
  'IndexOutOfRange',
])

function ask(cases: readonly object[]): ExpressionCase[] {
  const input = cases.map((testCase) => JSON.stringify(testCase)).join('\n')
  const output = execFileSync(ORACLE, {
    input,
    env: { ...process.env, FIXTURE },
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
  })
  return output
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line))
}

/** Records System.Data's answers, and sets aside the cases that the format leaves out. Needs Mono. */
export function recordAnswers(cases: readonly ExpressionCase[]): {
  kept: ExpressionCase[]
  leftOut: Record<string, number>
} {
  // Each filter is also put to Select and to a DataView on its own, to see whether the two agree.
  const questions = cases.flatMap((testCase) => {
    const filter = (testCase.kind === 'filter' ? testCase.expression : testCase.filter) ?? ''
    const select = testCase.kind === 'sort' ? testCase : { ...testCase, kind: 'filter', expression: filter }
    return [testCase, select, { ...testCase, kind: 'view', filter }]
  })
  const answers = ask(questions)
  const kept: ExpressionCase[] = []
  const leftOut = { 'internal failures': 0, 'Select disagrees with a DataView': 0 }
  for (let index = 0; index < answers.length; index += 3) {
    const [recorded, select, view] = answers.slice(index, index + 3) as [
      ExpressionCase,
      ExpressionCase,
      ExpressionCase,
    ]
    const error = recorded.expected?.error
    if (error && !LISTED_ERRORS.has(error)) leftOut['internal failures']++
    else if (JSON.stringify(select.expected) !== JSON.stringify(view.expected))
      leftOut['Select disagrees with a DataView']++
    else kept.push(recorded)
  }
  return { kept, leftOut }
}
