import type { SaveIssue } from '../../protocol/contract.js'
import { type Refusal, refusalOf } from '../problems.js'
import { type DatabaseError, UNSUPPORTED } from '../sql/database-error.js'
import type { PlacedFault } from '../sql/place-fault.js'
import type { Step } from './step.js'

type Finding = Omit<SaveIssue, 'change' | 'table'>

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
    const message = `This row of ${step.table.name} cannot be ${verb}, because ${error.table} still uses it.`
    return { code: 'InvalidConstraint', reason: 'inUse', usedBy: error.table, message }
  }
  const declared = step?.table.core.foreignKeys.find(
    (key) => key.childColumns.map(({ name }) => name).join() === columns.join(),
  )
  const what = columns.length > 0 ? `The ${columns.join(' and ')} of this row` : `A row of ${error.table}`
  const where = declared ? `a row of ${declared.parentTable.name}` : 'a row'
  const message = `${what} refers to ${where} that does not exist.`
  return { code: 'InvalidConstraint', reason: 'missingParent', message, column: columns[0] }
}

/** The database's own message may quote SQL or hidden values, so only its names are used. */
function findingOf(error: PlacedFault, step: Step | undefined, suspect: string | undefined): Finding {
  const table = error.table ?? step?.table.name ?? 'a table'
  const own = step?.table.name === table ? step.table : undefined
  const columns = error.columns.filter((name) => own?.byName.has(name))
  if (UNSUPPORTED.includes(error.code))
    return {
      code: 'ReadOnly',
      message: `The database cannot make this change to ${table}, which is not a table.`,
    }
  switch (error.code) {
    case '42501':
      return {
        code: 'Forbidden',
        message: suspect
          ? `The database does not let you set ${table}.${suspect}.`
          : `The database does not let you ${step?.op ?? 'save'} this row of ${table}.`,
        column: suspect,
      }
    case '44000':
      return {
        code: 'Constraint',
        reason: 'invalid',
        message: `With these values, the row would not be in ${table}.`,
      }
    case '23502':
      return {
        code: 'NoNullAllowed',
        reason: 'required',
        message: `${table}.${error.column ?? suspect ?? 'A column'} needs a value.`,
        column: own && (error.column ?? suspect),
      }
    case '23001':
    case '23503':
      return foreignKeyFinding(error, step, columns)
    case '23505':
      return {
        code: 'Constraint',
        reason: 'duplicate',
        message: `${table} already has a row with the same ${columns.join(' and ') || 'key'}.`,
        column: columns.at(-1),
      }
    case '23514':
    case '23P01':
      // Only RAISE gives this code with no constraint and no table, and its message is written for the user.
      if (!error.constraint && !error.table)
        return { code: 'Validation', message: error.message, column: error.column }
      return {
        code: 'Constraint',
        reason: 'invalid',
        message: error.constraint
          ? `This row of ${table} breaks the rule ${error.constraint}.`
          : `${table} has no partition for a row with this ${columns.join(' and ') || 'value'}.`,
        column: columns.length === 1 ? columns[0] : suspect,
      }
    default: {
      const isTooLong = error.code === '22001' || error.code === '54000'
      const what = suspect ? `The value of ${table}.${suspect}` : `A value in this row of ${table}`
      return {
        code: 'Argument',
        reason: isTooLong ? 'tooLong' : 'invalid',
        message: `${what} ${isTooLong ? 'is too long for' : 'does not fit'} its column in the database.`,
        column: suspect,
      }
    }
  }
}

/** `suspect` is the column whose value the database's type refuses, if one is known. */
export function refusalOfFault(error: PlacedFault, step?: Step, suspect?: string): Refusal {
  const finding = findingOf(error, step, suspect)
  return refusalOf([{ ...finding, change: step?.index, table: step?.table.name ?? error.table }])
}
