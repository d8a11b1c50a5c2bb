import { describeValue, type ErrorCode } from '../../values/contract.js'

/** Why a change is not allowed, as a reason with its arguments. A `key` is text such as `OrderID = 7`. */
export type RuleRefusal = { readonly table: string; readonly column?: string } & (
  | { readonly reason: 'required' }
  | { readonly reason: 'tooLong'; readonly maxLength: number; readonly length: number }
  /** With an `expression` the column is computed. `isSaving` when it is a server that refuses. */
  | { readonly reason: 'readOnly'; readonly expression: string; readonly isSaving: boolean }
  | { readonly reason: 'duplicate'; readonly key: string }
  | { readonly reason: 'missingParent'; readonly key: string; readonly parent: string }
  | {
      readonly reason: 'inUse'
      readonly key: string
      readonly usedBy: string
      readonly count: number
      readonly attempt: keyof typeof ATTEMPTS
    }
  /** `choices` are their texts. */
  | { readonly reason: 'notAChoice'; readonly value: unknown; readonly choices: readonly string[] }
  /** `scope` is what is locked: the column, the row, or the parent that the row would come under. */
  | {
      readonly reason: 'locked'
      readonly scope: 'column' | 'row' | 'parent'
      readonly message: string | undefined
    }
  /** By the caller's grants. `write` is about one column, and `produce` about what the row would become. */
  | { readonly reason: 'forbidden'; readonly action: 'insert' | 'update' | 'delete' | 'write' | 'produce' }
  /** One of the application's own rules, which has its own words. */
  | { readonly reason: 'rule'; readonly message: string }
)

/** The reasons that controls have words for. */
export type RefusalReason =
  Exclude<RuleRefusal['reason'], 'rule'> | 'invalid' | 'changedByOther' | 'deletedByOther'

/** Why a save refused a row, in a form that can be put in the user's language. */
export interface Grounds {
  /** Without one, or with one that rowbind does not know, the message is shown as it is. */
  readonly reason?: RefusalReason | (string & {})
  /** With `inUse`: the table whose rows refer to this one. */
  readonly usedBy?: string
}

/** A refusal in words. */
export interface Explanation {
  readonly code: ErrorCode
  readonly message: string
  readonly column: string | undefined
}

const LISTED_CHOICES = 12

const ATTEMPTS = {
  delete: 'deleted',
  rekey: 'given another key',
  rejectInsert: 'removed',
  rejectRekey: 'given its old key back',
}

const CODES: Readonly<Record<RuleRefusal['reason'], ErrorCode>> = {
  required: 'NoNullAllowed',
  tooLong: 'Argument',
  readOnly: 'ReadOnly',
  duplicate: 'Constraint',
  missingParent: 'InvalidConstraint',
  inUse: 'InvalidConstraint',
  rule: 'Validation',
  notAChoice: 'Validation',
  locked: 'ReadOnly',
  forbidden: 'Forbidden',
}

function messageOf(refusal: RuleRefusal): string {
  const { table } = refusal
  const field = `${table}.${refusal.column}`
  switch (refusal.reason) {
    case 'required':
      return `${field} needs a value.`
    case 'tooLong':
      return `${field} takes at most ${refusal.maxLength} characters, not ${refusal.length}.`
    case 'readOnly': {
      const { expression, isSaving } = refusal
      if (!expression)
        return `${field} is read-only once its row is added${isSaving ? '' : ', so it cannot be set'}.`
      return `${field} is computed${isSaving ? ', so it is never saved' : ` from ${expression}, so it cannot be set`}.`
    }
    case 'duplicate':
      return `${table} already has a row with ${refusal.key}.`
    case 'missingParent':
      return `A row of ${table} has ${refusal.key}, but ${refusal.parent} has no such row.`
    case 'inUse': {
      const { key, attempt, count, usedBy } = refusal
      const users = `${count} ${count === 1 ? 'row' : 'rows'} of ${usedBy}`
      return `The ${table} row with ${key} cannot be ${ATTEMPTS[attempt]}, because it is used by ${users}.`
    }
    case 'notAChoice': {
      const { choices, value } = refusal
      const listed =
        choices.slice(0, LISTED_CHOICES).join(', ') + (choices.length > LISTED_CHOICES ? ', …' : '')
      return `${field} cannot be ${describeValue(value)}. Its choices are: ${listed}.`
    }
    case 'locked':
      if (refusal.message) return refusal.message
      if (refusal.scope === 'parent') return `A row of ${table} cannot be put under a row that is locked.`
      return refusal.scope === 'row' ? `This row of ${table} is locked.` : `${field} is locked in this row.`
    case 'forbidden':
      if (refusal.action === 'write') return `${field} is not yours to change.`
      if (refusal.action === 'produce') return `You may not save a row of ${table} with these values.`
      return `You may not ${refusal.action} this row of ${table}.`
    case 'rule':
      return refusal.message
  }
}

/** The one place where a refusal gets its code and its words. */
export function explain(refusal: RuleRefusal): Explanation {
  return { code: CODES[refusal.reason], message: messageOf(refusal), column: refusal.column }
}

/** As `explain`, with the grounds that a control puts in its own language. */
export function explainWithGrounds(refusal: RuleRefusal): Explanation & Grounds {
  const { reason } = refusal
  return {
    ...explain(refusal),
    // The application's own words are shown as they are.
    ...(!('message' in refusal && refusal.message !== undefined) && { reason }),
    ...(reason === 'inUse' && { usedBy: refusal.usedBy }),
  }
}
