import { RowbindError } from '../values/contract.js'

interface StandardIssue {
  readonly message: string
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined
}

interface StandardResult {
  readonly issues?: readonly StandardIssue[] | undefined
}

/** The part of https://standardschema.dev that a rule needs. zod, valibot and ArkType implement it. */
export interface StandardValidator {
  readonly '~standard': {
    readonly validate: (value: unknown) => StandardResult | Promise<StandardResult>
  }
}

/** One thing that a rule found wrong. Without a column it is about the whole row. */
export interface ValidationIssue {
  /** What is wrong, in words for a person. */
  readonly message: string
  /** The column to show it at. Without one it is the whole row's. */
  readonly column?: string
}

type Passed = null | undefined | void

/** A check of one value. A function returns a message to refuse it. */
export type ColumnRule<Value> = ((value: Value) => string | Passed) | StandardValidator

/** A check of a whole row. A function returns a message, or issues that name their columns, to refuse it. */
export type RowRule<Values> =
  // Written as a method, so that a rule for a known table also passes for a rule for any table.
  | { check(row: Values): string | ValidationIssue | readonly ValidationIssue[] | Passed }['check']
  | StandardValidator

export type Rules = RowRule<never> | readonly RowRule<never>[] | undefined

/** Runs column or row rules on their subject, and gives what they found. */
export function runRules(rules: Rules, subject: unknown): ValidationIssue[] {
  if (!rules) return []
  return (Array.isArray(rules) ? (rules as RowRule<never>[]) : [rules as RowRule<never>]).flatMap((rule) =>
    runRule(rule, subject),
  )
}

function runRule(rule: RowRule<never>, subject: unknown): readonly ValidationIssue[] {
  // Some validators are functions as well, so the standard interface is looked for first.
  if ('~standard' in rule) {
    const { issues = [] } = settled(rule['~standard'].validate(subject))
    return issues.map(({ message, path }) => {
      const first = path?.[0]
      if (first === undefined) return { message }
      return { message, column: String(typeof first === 'object' ? first.key : first) }
    })
  }
  const found = settled(rule(subject as never))
  if (!found) return []
  if (typeof found === 'string') return [{ message: found }]
  if (typeof found !== 'object') {
    throw new RowbindError(
      'Argument',
      'A validation rule must return a message to refuse, or nothing to pass.',
    )
  }
  return 'message' in found ? [found] : found
}

function settled<T>(result: T | Promise<T>): T {
  if (!(result instanceof Promise)) return result
  result.catch(() => {})
  throw new RowbindError(
    'Argument',
    'A validation rule must answer at once, but this one returned a promise. Run slow checks on the server.',
  )
}
