import type { DataColumn, ExtendedProperties } from '../../data/contract.js'
import type { ColumnMap } from '../rows/table-map.js'
import type { Attributes, Markup } from '../syntax/markup.js'
import { encodeName } from '../syntax/names.js'
import type { TimeZone } from '../cells/time-zone.js'
import { valueText } from '../cells/write-value.js'
import { fromXsdType, netTypeOf, xsdTypeOf } from '../cells/xsd-types.js'
import { columnNotes } from './rules.js'

interface Context {
  readonly out: Markup
  /** The schema's target namespace. */
  readonly namespace: string
  readonly zone: TimeZone | undefined
  /** A reader takes the attributes first, so where there are any, other columns must say where they go. */
  ordinalOf(column: ColumnMap): number | undefined
}

export const capitalised = (word: string): string => word.replace(/^./, (first) => first.toUpperCase())

/** Extended properties as `msprop` attributes. Only those that have a text form are written. */
export function properties(extended: ExtendedProperties = {}, prefix = ''): Attributes {
  return Object.fromEntries(
    Object.entries(extended)
      .filter(
        ([name, value]) => name !== '' && ['string', 'number', 'boolean', 'bigint'].includes(typeof value),
      )
      .map(([name, value]) => [`msprop:${prefix}${encodeName(name)}`, String(value)]),
  )
}

/** What a declaration must say to be in `namespace`. */
export function formOf(namespace: string, target: string): Attributes {
  if (namespace === target) return {}
  return namespace === '' ? { form: 'unqualified' } : { 'msdata:targetNamespace': namespace }
}

function annotations(column: DataColumn): Attributes {
  const { autoIncrement, xml } = column
  return {
    'msdata:ReadOnly': column.readOnly || undefined,
    'msdata:Expression': column.expression || undefined,
    'msdata:DataType': netTypeOf(column.type),
    'msdata:AutoIncrement': autoIncrement && true,
    'msdata:AutoIncrementSeed': autoIncrement?.seed || undefined,
    'msdata:AutoIncrementStep': autoIncrement?.step === 1 ? undefined : autoIncrement?.step,
    'msdata:Caption': column.caption === column.name ? undefined : column.caption,
    'msdata:Prefix': xml.prefix,
    'msdata:DateTimeMode': xml.dateTimeMode && capitalised(xml.dateTimeMode),
    ...properties(columnNotes(column)),
  }
}

function builtInType({ column: { type, xml }, mapping }: ColumnMap): string {
  const name = xml.type && fromXsdType(xml.type) === type ? xml.type : xsdTypeOf(type)
  return name === 'anyType' && mapping !== 'element' ? 'xs:string' : `xs:${name}`
}

function defaultText(column: DataColumn, { zone }: Context): string | undefined {
  if (column.defaultValue === null) return undefined
  const text = valueText(column.defaultValue, column, zone)
  return column.type === 'dateTime' && column.xml.type === 'date' ? text.slice(0, 10) : text
}

export function writeColumn(map: ColumnMap, context: Context): void {
  const { column, mapping, tag } = map
  const { out } = context
  const { allowNull } = column
  const isElement = mapping === 'element'
  // XSD allows no default on an attribute that is required or prohibited.
  const takesDefault = isElement || (mapping === 'attribute' && allowNull)
  const attributes = {
    name: tag,
    ...annotations(column),
    ...formOf(map.namespace, context.namespace),
    type: hasFacet(column) ? undefined : builtInType(map),
    [takesDefault ? 'default' : 'msdata:DefaultValue']: defaultText(column, context),
    ...(isElement && {
      minOccurs: allowNull ? 0 : undefined,
      'msdata:Ordinal': context.ordinalOf(map),
    }),
    ...(mapping === 'attribute' && { use: allowNull ? undefined : 'required' }),
    ...(mapping === 'hidden' && { 'msdata:AllowDBNull': allowNull ? undefined : false, use: 'prohibited' }),
  }
  out.element(isElement ? 'xs:element' : 'xs:attribute', attributes, () => writeSimpleType(column, out))
}

const hasFacet = ({ type, maxLength }: DataColumn): boolean =>
  type === 'char' || (type === 'string' && maxLength !== undefined)

/** Writes the type that limits a column's length, if it has one. */
export function writeSimpleType(column: DataColumn, out: Markup, name?: string): void {
  if (!hasFacet(column)) return
  const [facet, value] = column.type === 'char' ? ['xs:length', 1] : ['xs:maxLength', column.maxLength]
  out.element('xs:simpleType', { name }, () =>
    out.element('xs:restriction', { base: 'xs:string' }, () => out.element(facet, { value })),
  )
}

/** Simple content can only extend a type that has a name. */
export const textTypeName = ({ core }: DataColumn): string => `${encodeName(core.name)}Text`

export function writeSimpleContent(map: ColumnMap, context: Context, attributes: () => void): void {
  const { column } = map
  const own = {
    'msdata:ColumnName': column.name,
    ...annotations(column),
    'msdata:DefaultValue': defaultText(column, context),
    'msdata:Ordinal': context.ordinalOf(map),
  }
  const base = hasFacet(column) ? textTypeName(column) : builtInType(map)
  context.out.element('xs:simpleContent', own, () =>
    context.out.element('xs:extension', { base }, attributes),
  )
}
