/** For each column type, the value that a cell gives when it is read. */
export interface ValueTypes {
  string: string
  char: string
  uri: string
  guid: string
  boolean: boolean
  byte: number
  sbyte: number
  int16: number
  uint16: number
  int32: number
  uint32: number
  single: number
  double: number
  int64: bigint
  uint64: bigint
  decimal: string
  date: string
  dateTime: string
  dateTimeOffset: string
  timeSpan: string
  binary: Uint8Array
  object: unknown
}

/** The type of a column. */
export type ColumnType = keyof ValueTypes

interface WiderInputs {
  int64: number
  uint64: number
  decimal: number | bigint
  date: Date
  dateTime: Date
  dateTimeOffset: Date
}

type InvariantText<V> = V extends number
  ? `${number}`
  : V extends bigint
    ? `${bigint}`
    : V extends boolean
      ? `${boolean}`
      : never

/** What `set`, `add` and `load` take for a column of this type. */
export type InputOf<T extends ColumnType> = T extends keyof WiderInputs
  ? ValueTypes[T] | InvariantText<ValueTypes[T]> | WiderInputs[T]
  : ValueTypes[T] | InvariantText<ValueTypes[T]>

/** A value together with its type, for results whose type is known only at run time. */
export type TypedValue =
  | { [T in ColumnType]: { readonly type: T; readonly value: ValueTypes[T] } }[ColumnType]
  | { readonly type?: undefined; readonly value: null }

/** The part of a column's definition that decides which values it holds. */
export interface ValueType {
  readonly type: ColumnType
  readonly precision?: number | undefined
  readonly scale?: number | undefined
}
