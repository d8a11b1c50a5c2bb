import type { AcceptRejectRule, ColumnSchema, RelationEnd, Rule } from '../../data/contract.js'
import { type Place, type Warnings, XmlError } from '../problems.js'
import { decodeName, MSDATA } from '../syntax/names.js'
import type { XmlNode } from '../syntax/tree.js'
import { type SetDraft, type TableDraft, tidy } from './draft.js'
import {
  childOf,
  childrenOf,
  choice,
  extendedPropertiesOf,
  flag,
  msdata,
  nameOf,
  required,
  schemaError,
} from './xsd-nodes.js'

/** The name that an XPath or a qualified name ends in. */
const lastName = (path: string): string => decodeName(path.trim().split(/[/:@]/).at(-1)!)

function ruleOf(node: XmlNode, name: string, usual: string): Rule | undefined {
  const rule = choice<Rule>(node, name)
  return rule === usual ? undefined : rule
}

/** Turns identity constraints and `msdata:Relationship` into keys and relations. */
export class KeyReader {
  private readonly keys = new Map<string, XmlNode>()
  private readonly pending = new Set<XmlNode>()
  private readonly byTable = new Map<string, XmlNode[]>()

  constructor(
    private readonly draft: SetDraft,
    private readonly warnings: Warnings,
  ) {}

  /** Notes the constraints of the data set's element, which are read once their tables are. */
  collect(element: XmlNode): void {
    for (const node of childrenOf(element, 'key', 'unique', 'keyref')) {
      const table = this.tableName(node)
      if (!this.byTable.has(table)) this.byTable.set(table, [])
      this.byTable.get(table)!.push(node)
      this.pending.add(node)
      if (node.name === 'keyref') continue
      if (this.keys.has(nameOf(node))) throw schemaError(`The key '${nameOf(node)}' is declared twice.`, node)
      this.keys.set(nameOf(node), node)
    }
  }

  readKeysOf(table: TableDraft): void {
    for (const node of this.byTable.get(table.name) ?? []) if (node.name !== 'keyref') this.read(node)
  }

  /** Makes sure that a relation nests `child` in `parent`, with hidden key columns if the schema gives none. */
  nest(parent: TableDraft, child: TableDraft, at: Place, keyOrdinal?: number): void {
    for (const node of this.byTable.get(child.name) ?? []) {
      if (
        node.name === 'keyref' &&
        flag(node, 'IsNested') &&
        this.tableName(this.referredBy(node)) === parent.name
      )
        this.read(node)
    }
    if (this.draft.isNested(parent, child)) return
    const key =
      (parent.nestingKey ??=
        parent.primaryKey.length === 1 ? parent.column(parent.primaryKey[0]!) : undefined) ??
      this.addNestingKey(parent, at, keyOrdinal)
    const definition = { type: key.definition.type, xml: { mapping: 'hidden' } } as ColumnSchema
    const reference = child.add({ name: child.freeName(key.name), definition, at })
    this.draft.links.push({
      name: `${parent.name}_${child.name}`,
      at,
      definition: {
        parent: { table: parent.name, columns: [key.name] },
        child: { table: child.name, columns: [reference.name] },
        xml: { nested: true },
      },
    })
  }

  readRest(): void {
    for (const node of this.pending) this.read(node)
  }

  /** Reads the relations without constraints in a node's annotations. */
  readRelationships(owner: XmlNode, nested: boolean): void {
    const notes = childrenOf(owner, 'annotation').flatMap((note) => childrenOf(note, 'appinfo'))
    for (const node of notes.flatMap((note) => note.children)) {
      if (
        node.name === 'DataSource' &&
        node.children.some(({ name, children }) => name === 'Tables' && children.length > 0)
      ) {
        this.warnings.add(
          'skippedSchema',
          'The TableAdapters, with their connections and SQL, were left out.',
          node,
        )
      }
      if (node.name !== 'Relationship' || node.namespace !== MSDATA) continue
      const [parent, child] = ['parent', 'child'].map((side) => {
        const columns = required(node, `${side}key`, MSDATA)
          .trim()
          .split(/[\s+]+/)
          .map(decodeName)
        return this.end(node, decodeName(required(node, side, MSDATA)), columns)
      })
      if (!parent || !child) continue
      const xml = nested ? { nested } : undefined
      const definition = tidy({
        parent,
        child,
        constraint: false,
        extendedProperties: extendedPropertiesOf(node),
        xml,
      })
      this.draft.links.push({ name: nameOf(node), at: node, definition })
    }
  }

  private addNestingKey(
    table: TableDraft,
    at: Place,
    ordinal?: number,
  ): NonNullable<TableDraft['nestingKey']> {
    const name = table.freeName(`${table.name}_Id`)
    const definition = {
      type: 'int32',
      allowNull: false,
      autoIncrement: { seed: 0, step: 1 },
      xml: { mapping: 'hidden' },
    } as const
    if (table.primaryKey.length === 0) table.primaryKey = [name]
    return (table.nestingKey = table.add({ name, definition, at }, ordinal))
  }

  private read(node: XmlNode): void {
    if (!this.pending.delete(node)) return
    const end = this.endOf(node)
    if (!end) return
    const name = msdata(node, 'ConstraintName') || nameOf(node)
    if (node.name === 'keyref') return this.readReference(node, name, end)
    const table = this.draft.tables.get(end.table)!
    table.uniques.push({ name, columns: end.columns })
    if (flag(node, 'PrimaryKey')) table.primaryKey = end.columns
    if (node.name !== 'key') return
    for (const column of end.columns.map((name) => table.column(name)!)) {
      column.definition = { ...column.definition, allowNull: false }
    }
  }

  private readReference(node: XmlNode, keyName: string, child: RelationEnd): void {
    const parent = this.endOf(this.referredBy(node))
    if (!parent) return
    const keyOnly = flag(node, 'ConstraintOnly')
    const definition = tidy({
      parent,
      child,
      onDelete: ruleOf(node, 'DeleteRule', 'cascade'),
      onUpdate: ruleOf(node, 'UpdateRule', 'cascade'),
      onAcceptReject: ruleOf(node, 'AcceptRejectRule', 'none') as AcceptRejectRule | undefined,
      extendedProperties: extendedPropertiesOf(node),
      xml: !keyOnly && flag(node, 'IsNested') ? { nested: true } : undefined,
    })
    const name = decodeName(msdata(node, 'RelationName') || required(node, 'name'))
    this.draft.links.push({ name, keyName, keyOnly, definition, at: node })
  }

  private referredBy(node: XmlNode): XmlNode {
    const name = lastName(required(node, 'refer'))
    const key = this.keys.get(name)
    if (!key) throw schemaError(`${nameOf(node)} refers to the key '${name}', which is not declared.`, node)
    return key
  }

  private tableName(node: XmlNode): string {
    const selector = childOf(node, 'selector')
    if (!selector) throw schemaError(`${nameOf(node)} needs a selector.`, node)
    return lastName(required(selector, 'xpath'))
  }

  private endOf(node: XmlNode): RelationEnd | undefined {
    const columns = childrenOf(node, 'field').map((field) => lastName(required(field, 'xpath')))
    if (columns.length === 0) throw schemaError(`${nameOf(node)} needs a field.`, node)
    return this.end(node, this.tableName(node), columns)
  }

  private end(node: XmlNode, tableName: string, names: string[]): RelationEnd | undefined {
    const leaveOut = (why: string): undefined =>
      void this.warnings.add('skippedSchema', `${nameOf(node)} was left out: ${why}.`, node)
    const missing = (what: string): XmlError =>
      new XmlError('Data', `${nameOf(node)} names ${what}, which the schema lacks.`, node)
    const table = this.draft.tables.get(tableName)
    if (!table && node.namespace === MSDATA) throw missing(`the table '${tableName}'`)
    if (!table) return leaveOut(`there is no table '${tableName}'`)
    const columns = names.map((name) => {
      const column =
        table.column(name) ?? table.columns.find((other) => other.name.toLowerCase() === name.toLowerCase())
      if (!column) throw missing(`the column '${name}' of ${tableName}`)
      return column
    })
    const computed = columns.find(({ definition }) => definition.expression)
    if (computed) return leaveOut(`${tableName}.${computed.name} is computed, so it cannot be in a key`)
    return { table: tableName, columns: columns.map(({ name }) => name) }
  }
}
