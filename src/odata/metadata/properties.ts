import type { ColumnType } from '../../values/contract.js'
import { attributeOf, type XmlNode } from '../../xml/contract.js'
import { type Annotated, childrenNamed, constantOf, type Csdl, identifier, required } from './csdl.js'

export const CORE = 'Org.OData.Core.V1'
const LABEL = 'com.sap.vocabularies.Common.v1.Label'

const COLUMN_TYPES = new Map<string, ColumnType>([
  ['Edm.Binary', 'binary'],
  ['Edm.Boolean', 'boolean'],
  ['Edm.Byte', 'byte'],
  ['Edm.Date', 'date'],
  ['Edm.DateTimeOffset', 'dateTimeOffset'],
  ['Edm.Decimal', 'decimal'],
  ['Edm.Double', 'double'],
  ['Edm.Duration', 'timeSpan'],
  ['Edm.Guid', 'guid'],
  ['Edm.Int16', 'int16'],
  ['Edm.Int32', 'int32'],
  ['Edm.Int64', 'int64'],
  ['Edm.SByte', 'sbyte'],
  ['Edm.Single', 'single'],
  ['Edm.String', 'string'],
  ['Edm.TimeOfDay', 'timeSpan'],
])

/** A property, a parameter or a result. */
export interface Property {
  readonly name: string
  /** The qualified name of its type, or of the type under its type definition. */
  readonly edm: string
  /** It is `object` for whatever is not one primitive value. */
  readonly type: ColumnType
  readonly isEnum: boolean
  readonly isNullable: boolean
  /** The only values that it takes. An enum of flags has none. */
  readonly choices: readonly { readonly value: string; readonly text: string }[] | undefined
  readonly maxLength: number | undefined
  readonly precision: number | undefined
  readonly scale: number | undefined
  readonly defaultValue: string | undefined
  readonly label: string | undefined
  /** The service sets it, whatever it is sent. */
  readonly isComputed: boolean
  readonly hasComputedDefault: boolean
  readonly isImmutable: boolean
}

export const labelOf = (csdl: Csdl, element: Annotated): string | undefined =>
  constantOf(csdl.annotation(element, LABEL))

function membersOf(csdl: Csdl, name: string, node: XmlNode): Property['choices'] {
  if (attributeOf(node, 'IsFlags') === 'true') return undefined
  return childrenNamed(node, 'Member').map((member) => {
    const value = identifier(member)
    return { value, text: labelOf(csdl, [member, `${name}/${value}`]) ?? value }
  })
}

function allowedValues(csdl: Csdl, element: Annotated): Property['choices'] {
  const list = childrenNamed(csdl.annotation(element, 'Org.OData.Validation.V1.AllowedValues'), 'Collection')
  return list[0]?.children.flatMap((record) => {
    const members = childrenNamed(record, 'PropertyValue')
    const value = constantOf(members.find((member) => required(member, 'Property') === 'Value'))
    const symbol = constantOf(csdl.annotation([record], `${CORE}.SymbolicName`))
    return value === undefined ? [] : { value, text: labelOf(csdl, [record]) ?? symbol ?? value }
  })
}

export function readProperty(csdl: Csdl, name: string, element: Annotated): Property {
  const [node] = element
  const declared = csdl.typeOf(node)
  const [named] = declared.isCollection ? [] : csdl.named(declared.name)
  const definition = named?.name === 'TypeDefinition' ? named : undefined
  const isEnum = named?.name === 'EnumType'
  const edm = declared.isCollection
    ? `Collection(${declared.name})`
    : definition
      ? required(definition, 'UnderlyingType')
      : declared.name
  const facet = (facetName: string): number | undefined => {
    const text = attributeOf(node, facetName) ?? (definition && attributeOf(definition, facetName))
    return text !== undefined && /^\d{1,9}$/.test(text) ? Number(text) : undefined
  }
  const tag = (term: string): boolean => csdl.tag(element, `${CORE}.${term}`) ?? false
  return {
    name,
    edm,
    type: isEnum ? 'string' : (COLUMN_TYPES.get(edm) ?? 'object'),
    isEnum,
    isNullable: attributeOf(node, 'Nullable') !== 'false',
    choices: isEnum
      ? membersOf(csdl, edm, named)
      : (allowedValues(csdl, element) ?? (definition && allowedValues(csdl, [definition, declared.name]))),
    maxLength: facet('MaxLength'),
    precision: facet('Precision'),
    scale: facet('Scale'),
    defaultValue: attributeOf(node, 'DefaultValue'),
    label: labelOf(csdl, element),
    isComputed: tag('Computed'),
    hasComputedDefault: tag('ComputedDefaultValue'),
    isImmutable: tag('Immutable'),
  }
}
