import type { ColumnSchema, ColumnXml } from '../../data/contract.js'
import { type ColumnType, converterFor } from '../../values/contract.js'
import { atPlace, type Warnings } from '../problems.js'
import { attributeOf } from '../syntax/parse.js'
import type { XmlNode } from '../syntax/tree.js'
import { valueReader } from '../cells/read-value.js'
import type { TimeZone } from '../cells/time-zone.js'
import { fromNetType, fromXsdType, xsdTypeOf } from '../cells/xsd-types.js'
import { type TableDraft, tidy } from './draft.js'
import { withRules } from './rules.js'
import {
  childOf,
  choice,
  extendedPropertiesOf,
  flag,
  msdata,
  nameOf,
  schemaError,
  type SchemaIndex,
  wholeNumber,
} from './xsd-nodes.js'

interface SimpleType {
  builtIn: string
  length?: number
  maxLength?: number
}

/** What differs between the ways to declare a column. */
interface Declared {
  readonly name: string
  readonly type: XmlNode | string | undefined
  readonly mapping: NonNullable<ColumnXml['mapping']>
  readonly allowNull: boolean
  readonly namespace?: string
  readonly defaultText?: string
}

const UNCHECKED_FACETS = [
  'enumeration',
  'pattern',
  'minLength',
  'minInclusive',
  'maxInclusive',
  'minExclusive',
  'maxExclusive',
  'totalDigits',
  'fractionDigits',
]
const COUNTING_TYPES: readonly ColumnType[] = ['int16', 'int32', 'int64', 'decimal']

/** Turns XSD declarations into columns. */
export class ColumnReader {
  constructor(
    private readonly index: SchemaIndex,
    private readonly warnings: Warnings,
    private readonly zone: TimeZone | undefined,
  ) {}

  element(table: TableDraft, use: XmlNode): void {
    const node = this.index.declarationOf(use)
    const namespace = this.index.namespaceOf(node)
    this.add(table, node, {
      name: nameOf(node),
      type: this.index.typeOf(node),
      mapping: 'element',
      allowNull: wholeNumber(use, 'minOccurs', '') === 0 || flag(use, 'nillable', '') === true,
      namespace: namespace === table.namespace ? undefined : namespace,
      defaultText: attributeOf(node, 'default'),
    })
  }

  attribute(table: TableDraft, use: XmlNode): void {
    if (attributeOf(use, 'ref')?.startsWith('xml:')) {
      return this.warnings.add(
        'skippedSchema',
        `${attributeOf(use, 'ref')} of ${table.name} was left out.`,
        use,
      )
    }
    const node = this.index.declarationOf(use)
    const usage = attributeOf(use, 'use') ?? 'optional'
    const hidden = usage === 'prohibited'
    this.add(table, node, {
      name: nameOf(node),
      type: this.index.typeOf(node),
      mapping: hidden ? 'hidden' : 'attribute',
      allowNull: hidden ? (flag(node, 'AllowDBNull') ?? true) : usage !== 'required',
      namespace: (!hidden && this.index.namespaceOf(node)) || undefined,
      defaultText:
        usage !== 'optional'
          ? msdata(node, 'DefaultValue')
          : (attributeOf(node, 'default') ?? (attributeOf(node, 'use') && attributeOf(node, 'fixed'))),
    })
  }

  /** The column for the text of a table's own element. */
  text(table: TableDraft, node: XmlNode, name: string, type: Declared['type'], allowNull: boolean): void {
    this.add(table, node, {
      name: table.freeName(name),
      type,
      mapping: 'simpleContent',
      allowNull: flag(node, 'AllowDBNull') ?? allowNull,
      defaultText: msdata(node, 'DefaultValue'),
    })
  }

  private add(table: TableDraft, node: XmlNode, declared: Declared): void {
    const { namespace, allowNull, defaultText } = declared
    const name = msdata(node, 'ColumnName') ?? declared.name
    const mapping = choice<Declared['mapping']>(node, 'ColumnMapping') ?? declared.mapping
    const label = `${table.name}.${name}`
    const simple = this.simpleType(declared.type, node, label)
    const counts = flag(node, 'AutoIncrement')
    let type = this.columnType(simple, node, label)
    if (counts && !COUNTING_TYPES.includes(type)) type = 'int32'
    const isVariant = simple.builtIn !== xsdTypeOf(type) && fromXsdType(simple.builtIn) === type
    const xml = tidy({
      mapping: mapping === 'element' ? undefined : mapping,
      namespace,
      prefix: msdata(node, 'Prefix'),
      dateTimeMode: choice<NonNullable<ColumnXml['dateTimeMode']>>(node, 'DateTimeMode'),
      type: isVariant ? simple.builtIn : undefined,
    })
    const maxLength = simple.maxLength ?? simple.length ?? wholeNumber(node, 'MaxLength') ?? -1
    const expression = msdata(node, 'Expression') || undefined
    const caption = msdata(node, 'Caption')
    const definition = tidy({
      type,
      allowNull: allowNull ? undefined : false,
      defaultValue:
        defaultText === undefined || counts
          ? undefined
          : atPlace(node, () => converterFor({ type })(valueReader({ type, xml }, this.zone)(defaultText))),
      autoIncrement: counts
        ? {
            seed: wholeNumber(node, 'AutoIncrementSeed') ?? 0,
            step: wholeNumber(node, 'AutoIncrementStep') ?? 1,
          }
        : undefined,
      readOnly: (!expression && flag(node, 'ReadOnly')) || undefined,
      unique: flag(node, 'Unique') || undefined,
      maxLength: type === 'string' && maxLength >= 0 ? maxLength : undefined,
      expression,
      caption: caption === name ? undefined : caption,
      ...withRules('column', extendedPropertiesOf(node), node),
      xml,
    }) as ColumnSchema
    table.add({ name, definition, at: node }, wholeNumber(node, 'Ordinal'))
  }

  private columnType({ builtIn, length }: SimpleType, node: XmlNode, label: string): ColumnType {
    const type = fromXsdType(builtIn)
    if (!type)
      throw schemaError(`${label} has the type '${builtIn}', which XML Schema does not define.`, node)
    const netType = msdata(node, 'DataType')
    if (!netType) return type === 'string' && length === 1 ? 'char' : type
    const known = fromNetType(netType)
    if (known) return known
    this.warnings.add(
      'skippedSchema',
      `${label} has the .NET type ${netType.split(',')[0]}, and was made an object column.`,
      node,
    )
    return 'object'
  }

  private simpleType(type: Declared['type'], at: XmlNode, label: string): SimpleType {
    if (typeof type !== 'object') return { builtIn: type ?? 'string' }
    if (type.name === 'complexType') return { builtIn: 'anyType' }
    const restriction = childOf(type, 'restriction')
    if (!restriction) {
      this.warnings.add('skippedSchema', `${label} is a list or a union, and was made a string column.`, at)
      return { builtIn: 'string' }
    }
    const base = this.index.within(type, () =>
      this.simpleType(this.index.typeOf(restriction, 'base'), at, label),
    )
    const simple: SimpleType = { builtIn: base.builtIn }
    const unchecked = UNCHECKED_FACETS.filter((name) => childOf(restriction, name))
    for (const name of ['length', 'maxLength'] as const) {
      const facet = childOf(restriction, name)
      if (facet) simple[name] = wholeNumber(facet, 'value', '')
      else if (base[name] !== undefined) unchecked.push(`inherited ${name}`)
    }
    if (unchecked.length > 0) {
      this.warnings.add(
        'skippedSchema',
        `The ${unchecked.join(', ')} of ${label} will not be checked. Add a validate rule.`,
        at,
      )
    }
    return simple
  }
}
