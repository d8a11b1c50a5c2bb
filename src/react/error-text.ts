import type { SaveIssue } from '../adapters/contract.js'
import type { FieldError } from '../binding/contract.js'
import { type DataColumn, DataRow, LockError, ValidationError } from '../data/contract.js'
import type { Phrase } from '../sheets/contract.js'
import { RowbindError } from '../values/contract.js'
import { fieldsOn } from './field-registry.js'
import { refusalText } from './refusal-text.js'
import type { AllStrings } from './strings.js'

/** The field that an error is shown for. */
export interface ErrorSubject {
  readonly caption: string
  readonly value: unknown
  readonly maxLength: number | undefined
}

/** The data layer words its errors for developers. This words one for the person at the field. */
export function fieldErrorText(error: FieldError, subject: ErrorSubject, strings: AllStrings): string {
  const { caption, value, maxLength = Infinity } = subject
  switch (error.code) {
    case 'NoNullAllowed':
      return strings.required(caption)
    case 'Constraint':
      return strings.duplicate(caption)
    case 'InvalidConstraint':
      return strings.missingParent(caption)
    case 'ReadOnly':
      return error.reason ? refusalText(error, caption, strings) : strings.readOnlyField(caption)
    case 'Argument':
    case 'InvalidCast':
    case 'Overflow':
      return typeof value === 'string' && value.length > maxLength
        ? strings.tooLong(caption, maxLength, value.length)
        : strings.invalidValue(caption)
    default:
      return refusalText(error, caption, strings)
  }
}

/** What a control on the page calls a column, or else its caption. */
function captionOf(column: DataColumn): string {
  return fieldsOn(column.core).find(({ field }) => field === column.name)?.caption ?? column.caption
}

/** One of a row's errors, for showing away from its field, so that it names the field. */
export function rowErrorText(error: FieldError, row: DataRow, strings: AllStrings): string {
  const column = error.column === undefined ? undefined : row.table.core.columns.find(error.column)
  const tableCaption = (name: string): string => row.table.core.set.tables.find(name)?.face.caption ?? name
  if (!column) return refusalText(error, undefined, strings, tableCaption)
  const caption = captionOf(column)
  const value = row.hasVersion('default') ? row.get(column) : null
  const text = fieldErrorText(error, { caption, value, maxLength: column.maxLength }, strings)
  return text === error.message && !text.startsWith(caption) ? strings.fieldError(caption, text) : text
}

/** Why a save refused a row. A server's codes are broader than a field's, so only its reason is gone by. */
export function saveIssueText({ row, ...issue }: SaveIssue, strings: AllStrings): string {
  const translated = issue.reason ? undefined : translatedText(issue.code, strings)
  if (translated) return translated
  return rowErrorText({ ...issue, code: 'Data' }, row, strings)
}

/** The captions of the tables whose rows keep this one from being deleted. */
function tablesUsing(row: DataRow): string[] {
  const users = row.table.childRelations.filter(
    ({ name, constraint }) => constraint?.onDelete === 'none' && row.getChildRows(name).length > 0,
  )
  return [...new Set(users.map(({ childTable }) => childTable.caption))]
}

function failureText(code: RowbindError['code'], strings: AllStrings): string | undefined {
  const texts: Partial<Record<RowbindError['code'], string>> = {
    Network: strings.serverUnreachable,
    Timeout: strings.serverSlow,
    Unauthorized: strings.serverSignedOut,
    Forbidden: strings.serverForbids,
    LimitExceeded: strings.serverTooMuch,
  }
  return texts[code] ?? strings.serverFailed
}

const SERVER_FAILURES = ['Network', 'Timeout', 'Unavailable', 'Unauthorized', 'BadResponse', 'Internal']

/** A translation's words for the errors whose messages are always rowbind's own, and never the application's. */
function translatedText(code: RowbindError['code'], strings: AllStrings): string | undefined {
  if (!strings.errors) return undefined
  const texts: Partial<Record<RowbindError['code'], string>> = strings.errors
  return SERVER_FAILURES.includes(code) ? failureText(code, strings) : texts[code]
}

/** Anything that was thrown, in words for the person at the screen. */
export function errorText(error: unknown, strings: AllStrings): string {
  if (!(error instanceof Error)) return String(error)
  if (error instanceof LockError) return refusalText(error, undefined, strings)
  if (strings.files && 'phrase' in error) return (error.phrase as Phrase)(strings.files)
  const translated = error instanceof RowbindError && translatedText(error.code, strings)
  if (translated) return translated
  if (error instanceof RowbindError && 'isTechnical' in error)
    return failureText(error.code, strings) ?? error.message
  if (!(error instanceof RowbindError && error.row instanceof DataRow)) return error.message
  const { row, code, message, column } = error
  if (error instanceof ValidationError)
    return error.issues.map((issue) => rowErrorText({ code, ...issue }, row, strings)).join('\n')
  // A subclass, such as the error of a save, has its own wording, and its code may mean something else.
  if (error.name !== 'RowbindError') return message
  const isInUse = code === 'InvalidConstraint' && column === undefined && row.hasVersion('current')
  const users = isInUse ? tablesUsing(row) : []
  return users.length > 0 ? strings.rowInUse(users) : rowErrorText({ code, message, column }, row, strings)
}
