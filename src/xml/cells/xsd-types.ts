import type { ColumnType } from '../../values/contract.js'

/** For each column type: its usual XSD type, its .NET type, and the other XSD types that ADO.NET reads as it. */
const TYPES: Readonly<Record<ColumnType, readonly [xsd: string, net: string, others?: string]>> = {
  string: [
    'string',
    'String',
    'normalizedString token language Name NCName QName NOTATION ID IDREF IDREFS ENTITY ENTITIES NMTOKEN NMTOKENS',
  ],
  boolean: ['boolean', 'Boolean'],
  byte: ['unsignedByte', 'Byte'],
  sbyte: ['byte', 'SByte'],
  int16: ['short', 'Int16'],
  uint16: ['unsignedShort', 'UInt16'],
  int32: ['int', 'Int32'],
  uint32: ['unsignedInt', 'UInt32'],
  int64: ['long', 'Int64', 'integer negativeInteger nonPositiveInteger'],
  uint64: ['unsignedLong', 'UInt64', 'positiveInteger nonNegativeInteger'],
  single: ['float', 'Single'],
  double: ['double', 'Double'],
  decimal: ['decimal', 'Decimal'],
  dateTime: ['dateTime', 'DateTime', 'date time gYear gYearMonth gMonth gMonthDay gDay'],
  timeSpan: ['duration', 'TimeSpan'],
  binary: ['base64Binary', 'Byte[]', 'hexBinary'],
  uri: ['anyURI', 'Uri'],
  object: ['anyType', 'Object', 'anySimpleType'],
  char: ['string', 'Char'],
  guid: ['string', 'Guid'],
  date: ['date', 'DateOnly'],
  dateTimeOffset: ['anyType', 'DateTimeOffset'],
}
const SQL_TYPES: Readonly<Record<string, string>> = {
  Money: 'Decimal',
  Binary: 'Byte[]',
  Bytes: 'Byte[]',
  Chars: 'String',
  Xml: 'String',
}
const COLUMN_TYPES = Object.keys(TYPES) as ColumnType[]

export const xsdTypeOf = (type: ColumnType): string => TYPES[type][0]

/** The `msdata:DataType` of a column whose XSD type does not tell it. */
export function netTypeOf(type: ColumnType): string | undefined {
  return ['guid', 'dateTimeOffset', 'object'].includes(type) ? `System.${TYPES[type][1]}` : undefined
}

export function fromXsdType(name: string): ColumnType | undefined {
  return COLUMN_TYPES.find((type) => TYPES[type][0] === name || TYPES[type][2]?.split(' ').includes(name))
}

/** Takes a name with or without its assembly. */
export function fromNetType(qualified: string): ColumnType | undefined {
  const [, sql, name = ''] = /^\s*System\.(Data\.SqlTypes\.Sql)?([^,\s]+)/.exec(qualified) ?? []
  const plain = sql && Object.hasOwn(SQL_TYPES, name) ? SQL_TYPES[name] : name
  return COLUMN_TYPES.find((type) => TYPES[type][1] === plain)
}
