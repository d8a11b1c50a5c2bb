import { type ErrorPlace, RowbindError } from '../../values/contract.js'
import { explain, type Grounds, type RuleRefusal } from './refusals.js'

/** The refusal of a lock or of a grant. A read-only column has the same code, and a control words the two differently. */
export class LockError extends RowbindError {
  /** With `rule`, the message is the application's own. */
  readonly reason: Grounds['reason']

  constructor(refusal: RuleRefusal & { reason: 'locked' | 'forbidden' }, place: ErrorPlace) {
    const { code, message, column } = explain(refusal)
    super(code, message, { ...place, table: refusal.table, column })
    this.reason = refusal.reason === 'locked' && refusal.message !== undefined ? 'rule' : refusal.reason
  }
}
