import {
  type ColumnType,
  describeValue,
  fitInteger,
  isIntegerType,
  MIDNIGHT,
  RowbindError,
  suggest,
  toOffsetText,
} from '../values/contract.js'
import { absOperation } from './arithmetic.js'
import { changeType, mismatch } from './coercion.js'
import { ExpressionError } from './expression-error.js'
import { conditionReader } from './logic.js'
import type { FunctionName } from './syntax-tree.js'
import { boxedReader, unaryTerm, type Operation, type Term } from './term.js'

type Builder = <Row>(args: readonly Term<Row>[], position: number) => Term<Row>

const SYSTEM_TYPES = new Map<string, ColumnType>(
  Object.entries({
    Boolean: 'boolean',
    Byte: 'byte',
    'Byte[]': 'binary',
    Char: 'char',
    DateTime: 'dateTime',
    DateTimeOffset: 'dateTimeOffset',
    Decimal: 'decimal',
    Double: 'double',
    Guid: 'guid',
    Int16: 'int16',
    Int32: 'int32',
    Int64: 'int64',
    Object: 'object',
    SByte: 'sbyte',
    Single: 'single',
    String: 'string',
    TimeSpan: 'timeSpan',
    UInt16: 'uint16',
    UInt32: 'uint32',
    UInt64: 'uint64',
  } as const).map(([name, type]) => [`System.${name}`, type]),
)

/** The column type that `Convert` knows by this .NET name. */
export function typeNamed(name: unknown, position: number): ColumnType {
  const type = SYSTEM_TYPES.get(name as string)
  if (type) return type
  const nearest = typeof name === 'string' ? suggest(name, SYSTEM_TYPES.keys()) : ''
  throw new ExpressionError('Evaluate', `Convert knows no type ${describeValue(name)}.${nearest}`, position)
}

/** .NET's white space has NEL and lacks the byte order mark. */
const isWhiteSpace = (character: string): boolean =>
  character === '\u0085' || (character !== '\ufeff' && character.trim() === '')

function trim(text: string): string {
  let start = 0
  let end = text.length
  while (start < end && isWhiteSpace(text[start]!)) start++
  while (end > start && isWhiteSpace(text[end - 1]!)) end--
  return text.slice(start, end)
}

function ofText<Row>(
  name: string,
  text: Term<Row>,
  position: number,
  type: ColumnType,
  apply: (text: string) => unknown,
): Term<Row> {
  const operation = { type, apply } as Operation
  return unaryTerm(
    text,
    position,
    (from) => (from === 'string' ? operation : mismatch(type, name, from)),
    type,
  )
}

function integerReader<Row>(name: string, term: Term<Row>, position: number): (row: Row) => number | null {
  const operationFor = (from: ColumnType): Operation => ({
    type: 'int32',
    apply: (value) => {
      if (isIntegerType(from)) return fitInteger(value as number | bigint, 'int32')
      const code = from === 'string' && name === 'Substring' ? 'InvalidCast' : 'Evaluate'
      throw new RowbindError(code, `${name} needs an integer, not the ${from} ${describeValue(value)}.`)
    },
  })
  return unaryTerm(term, position, operationFor, 'int32').read as (row: Row) => number | null
}

/** Reads text and two integers in turn. The first null is the answer. */
function textAndIntegers<Row>(
  name: string,
  readText: (row: Row) => unknown,
  args: readonly Term<Row>[],
  position: number,
  apply: (text: string, first: number, second: number) => unknown,
): (row: Row) => unknown {
  const readFirst = integerReader(name, args[1]!, position)
  const readSecond = integerReader(name, args[2]!, position)
  return (row) => {
    const text = readText(row) as string | null
    const first = text === null ? null : readFirst(row)
    const second = first === null ? null : readSecond(row)
    return second === null ? null : apply(text!, first!, second)
  }
}

const substring: Builder = (args, position) => {
  const { read, collation } = ofText('Substring', args[0]!, position, 'string', (text) => text)
  const cut = (text: string, start: number, length: number): string | null => {
    if (start < 1 || length < 0) {
      const message = `Substring needs a start of 1 or more and a length of 0 or more, not ${start} and ${length}.`
      throw new ExpressionError('ArgumentOutOfRange', message, position)
    }
    return length > 0 && start - 1 > text.length ? null : text.slice(start - 1, start - 1 + length)
  }
  return { type: 'string', collation, read: textAndIntegers('Substring', read, args, position, cut) }
}

const dateTimeOffset: Builder = (args, position) => {
  const clockOperation = (from: ColumnType): Operation =>
    from === 'date' || from === 'dateTime'
      ? { type: 'dateTime', apply: (value) => (from === 'date' ? value + MIDNIGHT : value) }
      : mismatch('dateTime', 'DateTimeOffset', from)
  const withOffset = (clock: string, hours: number, minutes: number): string => {
    const offsetMinutes = hours * 60 + minutes
    if (Math.abs(minutes) < 60 && Math.abs(hours) <= 14 && Math.abs(offsetMinutes) <= 14 * 60) {
      return toOffsetText({ clock, offsetMinutes })
    }
    throw new ExpressionError('Evaluate', 'An offset must lie between -14:00 and +14:00.', position)
  }
  const { read } = unaryTerm(args[0]!, position, clockOperation, 'dateTime')
  return { type: 'dateTimeOffset', read: textAndIntegers('DateTimeOffset', read, args, position, withOffset) }
}

/** Brings two terms to one type, so that either may be the result. */
function alternatives<Row>(
  a: Term<Row>,
  b: Term<Row>,
): Omit<Term<Row>, 'read'> & { reads: [Term<Row>['read'], Term<Row>['read']] } {
  const collation = a.collation ?? b.collation
  if (a.type === b.type || b.type === 'null') return { type: a.type, collation, reads: [a.read, b.read] }
  if (a.type === 'null') return { type: b.type, collation, reads: [a.read, b.read] }
  return { type: 'dynamic', collation, reads: [boxedReader(a), boxedReader(b)] }
}

const iif: Builder = ([condition, whenTrue, otherwise], position) => {
  const test = conditionReader(condition!, position)
  const { type, collation, reads } = alternatives(whenTrue!, otherwise!)
  const [readTrue, readOtherwise] = reads
  return { type, collation, read: (row) => (test(row) ? readTrue(row) : readOtherwise(row)) }
}

const isNull: Builder = ([preferred, fallback]) => {
  const { type, collation, reads } = alternatives(preferred!, fallback!)
  const [readPreferred, readFallback] = reads
  return {
    type,
    collation,
    read: (row) => {
      // ADO.NET evaluates both, so a failing fallback fails every row.
      const value = readPreferred(row)
      const other = readFallback(row)
      return value ?? other
    },
  }
}

const convert: Builder = ([operand, typeName], position) => {
  if (!typeName!.constant)
    throw new ExpressionError('Evaluate', "Convert's type must be constant text.", position)
  const type = typeNamed(typeName!.constant.value, position)
  if (type === 'object') return { ...operand!, constant: undefined }
  return unaryTerm(
    operand!,
    position,
    (from) => ({ type, apply: (value) => changeType(value, from, type) }),
    type,
  )
}

export const FUNCTION_BUILDERS: Record<FunctionName, Builder> = {
  abs: ([operand], position) => unaryTerm(operand!, position, absOperation),
  convert,
  dateTimeOffset,
  iif,
  isNull,
  len: ([text], position) => ofText('Len', text!, position, 'int32', (value) => value.length),
  substring,
  trim: ([text], position) => ofText('Trim', text!, position, 'string', trim),
}
