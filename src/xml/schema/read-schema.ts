import type { SetCore } from '../../data/contract.js'
import { type Place, type Warnings, XmlError } from '../problems.js'
import { decodeName } from '../syntax/names.js'
import { attributeOf } from '../syntax/parse.js'
import type { XmlNode } from '../syntax/tree.js'
import type { TimeZone } from '../cells/time-zone.js'
import { SetDraft, TableDraft, tidy } from './draft.js'
import { ColumnReader } from './read-columns.js'
import { KeyReader } from './read-keys.js'
import { withRules } from './rules.js'
import {
  childOf,
  childrenOf,
  extendedPropertiesOf,
  flag,
  maxOccurs,
  msdata,
  nameOf,
  SchemaIndex,
} from './xsd-nodes.js'

const PARTICLES = ['sequence', 'choice', 'all', 'group']

/** Adds what the `xs:schema` elements of one document define, and the data set lacks. */
export function readSchemas(
  set: SetCore,
  schemas: readonly XmlNode[],
  warnings: Warnings,
  zone?: TimeZone,
): void {
  const draft = new SetDraft(set, schemas[0]!)
  new SchemaReader(draft, new SchemaIndex(schemas), warnings, zone).read()
  draft.apply()
}

/** Decides, as ADO.NET does, which elements are the data set, tables and columns. */
class SchemaReader {
  private readonly columns: ColumnReader
  private readonly keys: KeyReader

  constructor(
    private readonly draft: SetDraft,
    private readonly index: SchemaIndex,
    private readonly warnings: Warnings,
    zone: TimeZone | undefined,
  ) {
    this.columns = new ColumnReader(index, warnings, zone)
    this.keys = new KeyReader(draft, warnings)
  }

  read(): void {
    const { schemas } = this.index
    const globals = schemas.flatMap((schema) => childrenOf(schema, 'element'))
    const root = globals.find((node) => flag(node, 'IsDataSet')) ?? this.impliedRoot(globals)
    this.readSettings(root)
    if (root) this.keys.collect(root)
    for (const node of globals) if (node !== root) this.table(node)
    const type = root && this.index.typeOf(root)
    for (const node of typeof type === 'object' ? this.elementsIn(type) : []) {
      if (this.index.declarationOf(node) === root || this.table(node)) continue
      this.warnings.add(
        'skippedSchema',
        `${nameOf(this.index.declarationOf(node))} was left out: it is in no table.`,
        node,
      )
    }
    this.keys.readRest()
    for (const schema of schemas) {
      this.keys.readRelationships(schema, false)
      for (const node of childrenOf(schema, 'include', 'import', 'redefine')) {
        const location = attributeOf(node, 'schemaLocation')
        if (location)
          this.warnings.add('skippedSchema', `${location} was left out: other files are never fetched.`, node)
      }
    }
  }

  /** A lone top-level element stands for the data set when it holds nothing but tables. */
  private impliedRoot([only, ...others]: XmlNode[]): XmlNode | undefined {
    const type = childOf(only, 'complexType')
    if (!only || !type || others.length > 0 || flag(only, 'IsDataSet') === false) return undefined
    if (childOf(type, 'attribute', 'attributeGroup', 'simpleContent', 'complexContent')) return undefined
    return this.elementsIn(type).every((node) => attributeOf(node, 'ref') || this.isTable(node))
      ? only
      : undefined
  }

  private readSettings(root: XmlNode | undefined): void {
    const { draft, index } = this
    const { settings } = draft
    const schema = index.schemas[0]!
    const isEmpty = draft.tables.size === 0
    const id = attributeOf(schema, 'id')
    const name = root
      ? decodeName(msdata(root, 'DataSetName') ?? attributeOf(root, 'name')!)
      : id && decodeName(id)
    // Tables that are already there follow the data set's namespace, so it must stay.
    const namespace = isEmpty ? index.targetOf(root ?? schema) || undefined : settings.xml?.namespace
    const language = root && msdata(root, 'Locale')
    draft.settings = {
      ...settings,
      ...tidy({
        name: name || undefined,
        // .NET adds an alternative sort order after an underscore.
        locale: language?.split('_')[0] || undefined,
        caseSensitive: root && flag(root, 'CaseSensitive'),
        ...(root &&
          withRules('set', { ...settings.extendedProperties, ...extendedPropertiesOf(root) }, root)),
        xml: tidy({
          ...settings.xml,
          namespace,
          prefix: (root && msdata(root, 'Prefix')) ?? settings.xml?.prefix,
        }),
      }),
    }
    if (root && flag(root, 'EnforceConstraints') === false) draft.enforceConstraints = false
  }

  private elementsIn(owner: XmlNode): XmlNode[] {
    return childrenOf(owner, 'element', 'any', ...PARTICLES).flatMap((node) => {
      if (node.name === 'element') return [node]
      if (node.name === 'any')
        this.warnings.add('skippedSchema', 'xs:any was left out: it names no column.', node)
      const group = this.index.declarationOf(node)
      return this.index.within(group, () => this.elementsIn(group))
    })
  }

  private isTable(use: XmlNode): boolean {
    const node = this.index.declarationOf(use)
    if (maxOccurs(use) === 0 || msdata(node, 'DataType') !== undefined) return false
    const type = this.index.typeOf(node)
    return typeof type === 'object' ? type.name === 'complexType' : maxOccurs(use) > 1
  }

  private table(use: XmlNode): TableDraft | undefined {
    if (!this.isTable(use)) return undefined
    const { draft, index } = this
    const node = index.declarationOf(use)
    const name = nameOf(node)
    const namespace = index.namespaceOf(node)
    const existing = draft.tables.get(name)
    if (existing)
      return existing.namespace === namespace || existing.at === index.schemas[0]
        ? existing
        : clash(name, use)

    const table = draft.add(new TableDraft(name, namespace, this.tableSettings(node, namespace), node))
    const type = index.typeOf(node)
    const children = new Set<TableDraft>()
    const nillable = flag(use, 'nillable', '') ?? false
    if (typeof type === 'object') {
      index.within(node, () => this.content(table, type, children, nillable, []))
    } else
      this.columns.text(
        table,
        { ...node, attributes: [] },
        `${name}_Column`,
        type,
        nillable || attributeOf(use, 'minOccurs') === '0',
      )
    for (const key of childrenOf(node, 'key', 'unique', 'keyref')) {
      this.warnings.add(
        'skippedSchema',
        `${nameOf(key)} was left out: keys count only on the data set's element.`,
        key,
      )
    }
    this.keys.readKeysOf(table)
    for (const child of children) this.keys.nest(table, child, node)
    return table
  }

  private tableSettings(node: XmlNode, namespace: string): TableDraft['settings'] {
    const locale = msdata(node, 'Locale')
    if (locale && locale !== (this.draft.settings.locale ?? 'en-US')) {
      this.warnings.add(
        'skippedSchema',
        `The locale ${locale} of ${nameOf(node)} was left out: tables follow the data set's.`,
        node,
      )
    }
    return tidy({
      caseSensitive: flag(node, 'CaseSensitive'),
      ...withRules('table', extendedPropertiesOf(node), node),
      xml: tidy({
        namespace: namespace === this.draft.namespace ? undefined : namespace,
        prefix: msdata(node, 'Prefix'),
      }),
    })
  }

  private content(
    table: TableDraft,
    type: XmlNode,
    children: Set<TableDraft>,
    nillable: boolean,
    derived: XmlNode[],
  ): void {
    if (derived.includes(type) || derived.length > 100)
      throw new XmlError('XmlSchema', 'This type extends itself, or over 100 others.', type)
    const model = childOf(type, 'simpleContent', 'complexContent')
    const body = childOf(model, 'extension', 'restriction') ?? type
    this.attributes(table, body)
    const base = body.name === 'extension' ? this.index.typeOf(body, 'base') : undefined
    if (typeof base === 'object' && base.name === 'complexType')
      this.content(table, base, children, nillable, [...derived, type])
    else if (base && model!.name === 'simpleContent')
      this.columns.text(table, model!, `${table.name}_text`, base, nillable)
    for (const use of this.elementsIn(body)) {
      const child = this.table(use)
      if (!child) this.columns.element(table, use)
      else {
        this.keys.readRelationships(use, true)
        children.add(child)
      }
    }
  }

  private attributes(table: TableDraft, owner: XmlNode): void {
    for (const node of childrenOf(owner, 'attribute', 'attributeGroup')) {
      if (node.name === 'attribute') this.columns.attribute(table, node)
      else {
        const group = this.index.declarationOf(node)
        this.index.within(group, () => this.attributes(table, group))
      }
    }
  }
}

export function clash(name: string, at: Place): never {
  throw new XmlError(
    'DuplicateName',
    `Two tables in different namespaces are named '${name}'. Rename one.`,
    at,
  )
}
