import { type ErrorCode, type ErrorPlace, RowbindError } from '../values/contract.js'

/** A place in a document, counted from 1. */
export interface Place {
  /** The line of the document, from 1. */
  readonly line: number
  /** The character within the line. */
  readonly position: number
}

const located = ({ line, position }: Place, message: string): string =>
  `Line ${line}, column ${position}: ${message}`

/** A fault at a place in an XML document. */
export class XmlError extends RowbindError {
  override readonly name: string = 'XmlError'
  /** The line of the document, from 1. */
  readonly line: number
  /** The character within the line. `column` names a table's column, as in every RowbindError. */
  readonly position: number

  constructor(code: ErrorCode, message: string, at: Place, place?: ErrorPlace) {
    super(code, located(at, message), place)
    this.line = at.line
    this.position = at.position
  }
}

/** Gives a lower layer's error its place in the document. */
export function atPlace<T>(at: Place, action: () => T): T {
  try {
    return action()
  } catch (cause) {
    if (!(cause instanceof RowbindError) || cause instanceof XmlError) throw cause
    throw new XmlError(cause.code, cause.message, at, { cause, table: cause.table, column: cause.column })
  }
}

/** Something in a document that was not taken in as it stands. */
export interface XmlWarning extends Place {
  /** `skippedData` is lost values, `skippedSchema` a lost definition, and `encoding` a guess at the code page. */
  readonly code: 'skippedData' | 'skippedSchema' | 'encoding'
  /** It starts with the place of the first occurrence. */
  readonly message: string
  /** How many times it occurred. */
  readonly count: number
}

const MAX_WARNINGS = 100

/** Collects warnings, each once with a count. */
export class Warnings {
  private readonly found = new Map<string, XmlWarning & { count: number }>()

  add(code: XmlWarning['code'], message: string, { line, position }: Place): void {
    if (this.found.size >= MAX_WARNINGS && !this.found.has(message))
      message = 'More was skipped from here on.'
    const known = this.found.get(message)
    if (known) known.count++
    else
      this.found.set(message, {
        code,
        message: located({ line, position }, message),
        line,
        position,
        count: 1,
      })
  }

  list(): XmlWarning[] {
    return [...this.found.values()]
  }
}
