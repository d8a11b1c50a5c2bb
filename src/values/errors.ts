/** What went wrong. Where ADO.NET has an exception for it, this is that class's name without `Exception`. */
export type ErrorCode =
  | 'Argument'
  | 'ArgumentOutOfRange'
  | 'Constraint'
  | 'Data'
  | 'DeletedRowInaccessible'
  | 'DivideByZero'
  | 'DuplicateName'
  | 'Evaluate'
  | 'Format'
  | 'IndexOutOfRange'
  | 'InRowChangingEvent'
  | 'InvalidCast'
  | 'InvalidConstraint'
  | 'InvalidOperation'
  | 'MissingPrimaryKey'
  | 'NoNullAllowed'
  | 'Overflow'
  | 'ReadOnly'
  | 'RowNotInTable'
  | 'SyntaxError'
  | 'Validation'
  | 'VersionNotFound'
  | 'Vetoed'
  | 'Xml'
  | 'XmlSchema'
  // Filling and saving
  | 'Concurrency'
  | 'BadRequest'
  | 'Forbidden'
  | 'Internal'
  | 'KeyExpired'
  | 'KeyReused'
  | 'LimitExceeded'
  | 'NotFound'
  | 'Unauthorized'
  | 'Unavailable'
  | 'Untranslatable'
  | 'BadResponse'
  | 'Cancelled'
  | 'Network'
  | 'OutcomeUnknown'
  | 'StorageFull'
  | 'StorageUnavailable'
  | 'Timeout'

/** The row that an error is about. It is a `DataRow`, and can be compared with one by `===`. */
export interface ErrorRow {
  /** The row's state. */
  readonly rowState: string
  /** Reads a column. */
  get(column: string): unknown
}

/** Where an error happened. */
export interface ErrorPlace {
  /** The table's name. */
  table?: string
  /** The row at fault. */
  row?: ErrorRow
  /** The column's name. */
  column?: string
  /** The error behind this one. */
  cause?: unknown
}

/** The base of every error that rowbind throws. */
export class RowbindError extends Error {
  override readonly name: string = 'RowbindError'
  /** The kind of fault. Test this, and not the message. */
  readonly code: ErrorCode
  /** The name of the table at fault, if there is one. */
  readonly table: string | undefined
  /** The row at fault, if there is one. */
  readonly row: ErrorRow | undefined
  /** The name of the column at fault, if there is one. */
  readonly column: string | undefined

  constructor(code: ErrorCode, message: string, place: ErrorPlace = {}) {
    super(message, place.cause === undefined ? undefined : { cause: place.cause })
    this.code = code
    this.table = place.table
    this.row = place.row
    this.column = place.column
    // Loggers walk enumerable properties, and a row leads to its whole data set.
    Object.defineProperty(this, 'row', { enumerable: false })
  }
}
