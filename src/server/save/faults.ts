import type { SaveIssue } from '../../protocol/problem.js'
import type { ErrorCode } from '../../values/errors.js'
import { type Refusal, refusalOf } from '../problems.js'
import type { DatabaseError } from '../sql/database-error.js'
import type { Step } from './step.js'

type Finding = [code: ErrorCode, message: string, column?: string]

/** A key that other rows refer to is at fault if the step takes it away, and not if the step's own row refers. */
function isInUse(error: DatabaseError, { op, table, values }: Step): boolean {
  if (op === 'insert') return false
  const key = table.referencedBy.find(
    ({ name, childTable }) => name === error.constraint && childTable === error.table,
  )
  if (op === 'delete' || error.table !== table.name) return true
  return key !== undefined && [...values.keys()].some(({ name }) => key.parentColumns.includes(name))
}

function foreignKeyFinding(
  error: DatabaseError,
  step: Step | undefined,
  columns: readonly string[],
): Finding {
  if (step && isInUse(error, step)) {
    const verb = step.op === 'delete' ? 'deleted' : 'given another key'
    return [
      'InvalidConstraint',
      `This row of ${step.table.name} cannot be ${verb}, because ${error.table} still uses it.`,
    ]
  }
  const declared = step?.table.core.foreignKeys.find(
    (key) => key.childColumns.map(({ name }) => name).join() === columns.join(),
  )
  const what = columns.length > 0 ? `The ${columns.join(' and ')} of this row` : `A row of ${error.table}`
  const where = declared ? `a row of ${declared.parentTable.name}` : 'a row'
  return ['InvalidConstraint', `${what} refers to ${where} that does not exist.`, columns[0]]
}

/** The database's own message may quote SQL or hidden values, so only its names are used. */
function findingOf(error: DatabaseError, step: Step | undefined, suspect: string | undefined): Finding {
  const table = error.table ?? step?.table.name ?? 'a table'
  const own = step?.table.name === table ? step.table : undefined
  const columns = (own?.constraints.get(error.constraint ?? '') ?? []).filter((name) => own!.byName.has(name))
  switch (error.code) {
    case '23502':
      return [
        'NoNullAllowed',
        `${table}.${error.column ?? suspect ?? 'A column'} needs a value.`,
        own && (error.column ?? suspect),
      ]
    case '23001':
    case '23503':
      return foreignKeyFinding(error, step, columns)
    case '23505':
      return [
        'Constraint',
        `${table} already has a row with the same ${columns.join(' and ') || 'key'}.`,
        columns.at(-1),
      ]
    case '23514':
    case '23P01':
      // Only RAISE gives this code with no constraint and no table, and its message is written for the user.
      if (!error.constraint && !error.table) return ['Validation', error.message, error.column]
      return [
        'Constraint',
        `This row of ${table} breaks the rule ${error.constraint ?? 'of its table'}.`,
        columns.length === 1 ? columns[0] : suspect,
      ]
    default: {
      const trouble = error.code === '22001' || error.code === '54000' ? 'is too long for' : 'does not fit'
      return [
        'Argument',
        `${suspect ? `The value of ${table}.${suspect}` : `A value in this row of ${table}`} ${trouble} its column in the database.`,
        suspect,
      ]
    }
  }
}

/** `suspect` is the column whose value the database's type refuses, if one is known. */
export function refusalOfFault(error: DatabaseError, step?: Step, suspect?: string): Refusal {
  const [code, message, column] = findingOf(error, step, suspect)
  const issue: SaveIssue = {
    code,
    message,
    change: step?.index,
    table: step?.table.name ?? error.table,
    column,
  }
  return refusalOf([issue])
}
