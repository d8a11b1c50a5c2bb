import { RecordScope } from '../../data/bulk.js'
import { type DataColumn, type DataRelation, type Field, resolveRelation } from '../../data/contract.js'
import {
  type AggregateName,
  type Boxed,
  buildTerm,
  childrenOf,
  ExpressionError,
  type ExpressionNode,
  isBlank,
  locate,
  parseExpression,
} from '../../expression/contract.js'
import { type ColumnType, entryOf, RowbindError } from '../../values/contract.js'
import type { Access, Action } from '../access.js'
import type { Catalog } from '../sql/catalog.js'
import { bare, type StoredTable, valueOf } from '../sql/stored-table.js'
import { folded, textModeOf } from '../sql/text.js'
import { aggregateCall, aggregateOver, itemsOf } from './aggregates.js'
import { arithmetic, signed } from './arithmetic.js'
import { convert } from './casts.js'
import { compare, isAmong, isLike } from './comparison.js'
import { FUNCTIONS, isNullSql } from './functions.js'
import { chain, conditionOf, operandOf, whereChain } from './logic.js'
import { parentPath } from './parent-path.js'
import {
  combineTerms,
  type Comparing,
  constant,
  derived,
  mapTerm,
  only,
  type SqlTerm,
  termOf,
  type Typed,
  untranslatable,
} from './term.js'

/** The characters of SQL that one request may make, counted at every level. It bounds time and memory. */
const BUDGET = 50_000_000
const MAX_SQL_LENGTH = 4_000_000

/** A table under the alias that it has in a statement. */
export interface Source {
  readonly table: StoredTable
  readonly alias: string
  /** The name of a query whose rows stand in for the table's. */
  readonly standIn?: string
  /** The parents that `field` has joined to it, each with its JOIN clause. */
  readonly joins: Map<string, { readonly parent: Source; readonly sql: string }>
}

/** Turns expressions into SQL that answers as the in-memory engine does, over the rows that a caller may read. */
export class Translator {
  private readonly readsRows = new WeakMap<ExpressionNode, boolean>()
  /** Terms to use for some nodes in place of their own. */
  private readonly standIns = new Map<ExpressionNode, SqlTerm>()

  /** Without `access` it sees everything, as a grant's own filter must. */
  constructor(
    private readonly catalog: Catalog,
    private readonly access: Access | undefined,
    private readonly used = { aliases: 0, characters: 0 },
  ) {}

  source(tableName: string): Source {
    return { table: this.catalog.table(tableName), alias: `t${this.used.aliases++}`, joins: new Map() }
  }

  /** A condition that is true of the rows that a filter keeps, and false or null of the others. */
  filter(text: string, source: Source): Typed {
    if (isBlank(text)) return whereChain('and', [])
    const tree = parseExpression(text)
    // Whatever is a fault in memory is the same fault here.
    buildTerm(tree, new RecordScope(source.table.core))
    return this.where(tree, source, conditionOf)
  }

  /** The same for the rows that the caller's grant covers. */
  granted(action: Action, source: Source): Typed {
    const rows = this.access?.rows(source.table.name, action) ?? true
    if (typeof rows === 'boolean') return { type: 'boolean', sql: String(rows) }
    try {
      return new Translator(this.catalog, undefined, this.used).filter(rows, source)
    } catch (cause) {
      throw new Error(`The ${action} filter that authorize gave for ${source.table.name} is faulty.`, {
        cause,
      })
    }
  }

  /** The FROM and WHERE of the rows that the caller may read and that pass `conditions`. */
  readable(source: Source, conditions: readonly Typed[] = []): string {
    this.access?.requireRows(source.table.name, 'read')
    // The grant comes first, so that not even an error can tell of a row outside it.
    const where = whereChain('and', [this.granted('read', source), ...conditions])
    const joins = Array.from(source.joins.values(), ({ sql }) => ` ${sql}`).join('')
    return `from ${source.standIn ?? source.table.sql} ${source.alias}${joins} where ${where.sql}`
  }

  /** A column to sort or group every row by. Call it before `readable`, since a parent's is joined. */
  field({ column, relation }: Field, source: Source): Typed {
    if (relation && !relation.constraint) return this.parentValue(relation, column, source)
    const path = parentPath({ kind: 'column', name: column.name, position: 0 }, column.core)
    for (const { core, name } of path?.computed ?? []) this.access?.requireVisible(core.name, name)
    const relations = [...(relation ? [relation] : []), ...(path?.relations ?? [])]
    if (relations.length === 0) return this.column(column, source)
    const owner = relations.reduce((child, each) => this.join(each, child, source), source)
    const value = this.column(path?.column ?? column, owner)
    if (value.origin) return derived(value.type, value.sql, [value])
    // A computed column may have a value even where there is no parent.
    const key = this.column(relations.at(-1)!.parentColumns[0]!, owner)
    return derived(value.type, `(case when ${key.sql} is not null then ${value.sql} end)`, [value])
  }

  /** A subquery of one row: an expression's value as `v` and, for a sum, how many values are in it as `n`. */
  valueOf(text: string, source: Source): { type: ColumnType; sql: string; isCounted: boolean } {
    const tree = parseExpression(text)
    buildTerm(tree, new RecordScope(source.table.core))
    if ((tree.kind === 'childAggregate' || tree.kind === 'tableAggregate') && tree.aggregate === 'sum') {
      const { column, value, rows } = this.aggregated(tree, source)
      const call = (name: AggregateName): Typed =>
        aggregateCall(name, column, value, 'item.v0', this.catalog.text)
      const sql = `select ${call('sum').sql} as v, ${call('count').sql} as n from ${itemsOf([value], rows, !value.origin)}`
      return { type: call('sum').type, sql, isCounted: true }
    }
    const [value, ...others] = this.term(tree, source).variants
    if (!value || others.length > 0) throw untranslatable('a value that has no one type')
    return { type: value.type, sql: `select ${value.sql} as v`, isCounted: false }
  }

  /** A stored or computed column. */
  column(column: DataColumn, source: Source): Typed {
    const { table, alias } = source
    this.access?.requireVisible(table.name, column.name)
    const type = column.type === 'uri' ? 'string' : column.type
    const stored = table.byName.get(column.name)
    if (stored) return { type, sql: valueOf(alias, stored), origin: { alias, column: stored } }
    try {
      const result = this.term(parseExpression(column.expression), source)
      const value =
        (type === 'decimal' && result.asDecimal) ||
        only(
          mapTerm(result, (variant) => convert(variant, type)),
          type,
        )
      const sql = column.scale === undefined ? value.sql : `round(${value.sql}, ${column.scale})`
      return { ...derived(type, sql, [value]), full: value.full && column.scale === undefined }
    } catch (error) {
      if (!(error instanceof ExpressionError)) throw error
      // The position is in another text than the caller's.
      const message = `${error.message.replace(/ \(At character [^(]*$/, '')} The computed column ${column.name} needs it.`
      throw new RowbindError(error.code, message, { table: table.name, column: column.name })
    }
  }

  aggregate(
    aggregate: AggregateName,
    column: DataColumn,
    source: Source,
    conditions: readonly Typed[],
  ): Typed {
    const rows = this.readable(source, conditions)
    return aggregateOver(aggregate, column, this.column(column, source), rows, this.catalog.text)
  }

  /** Gives the parent of `child`, which is `root` or one of the parents joined to it. */
  private join(relation: DataRelation, child: Source, root: Source): Source {
    return entryOf(root.joins, `${child.alias} ${relation.name}`, () => {
      const parent = this.source(relation.parentTable.name)
      this.access?.requireRows(parent.table.name, 'read')
      const on = whereChain('and', [this.joined(relation, parent, child), this.granted('read', parent)])
      return { parent, sql: `left join ${parent.table.sql} ${parent.alias} on ${on.sql}` }
    }).parent
  }

  private parentValue(relation: DataRelation, column: DataColumn, source: Source): Typed {
    const parent = this.source(relation.parentTable.name)
    const rows = this.readable(parent, [this.joined(relation, parent, source)])
    const value = this.column(column, parent)
    return derived(value.type, `(select ${value.sql} ${rows} limit 1)`, [value])
  }

  /** What an aggregate is taken over. */
  private aggregated(
    node: ExpressionNode & { kind: 'childAggregate' | 'tableAggregate' },
    source: Source,
  ): { column: DataColumn; value: Typed; rows: string } {
    const { core } = source.table
    const relation =
      node.kind === 'childAggregate' ? resolveRelation(core, 'children', node.relation) : undefined
    const other = this.source(relation?.childTable.name ?? core.name)
    const column = other.table.core.columns.require(node.column)
    const rows = this.readable(other, relation && [this.joined(relation, source, other)])
    return { column, value: this.column(column, other), rows }
  }

  private joined(relation: DataRelation, parent: Source, child: Source): Typed {
    const equalities = relation.childColumns.map((childColumn, i) => {
      // A foreign key has both ends spelt alike, and then their plain indexes serve.
      const mode = relation.constraint ? 'exact' : textModeOf(childColumn)
      const ends = [this.column(relation.parentColumns[i]!, parent), this.column(childColumn, child)]
      const [a, b] = ends.map(({ origin }) => origin)
      // A conversion of both ends to text would cost them their indexes.
      if (
        mode === 'exact' &&
        a &&
        b &&
        a.column.cast === b.column.cast &&
        (a.column.labels || a.column.typeName === 'bpchar')
      )
        return derived(
          'boolean',
          `(${bare(a.alias, a.column)}::${a.column.cast} = ${bare(b.alias, b.column)}::${b.column.cast})`,
          [],
        )
      return derived(
        'boolean',
        `(${ends.map(({ sql }) => folded(sql, mode, this.catalog.text)).join(' = ')})`,
        [],
      )
    })
    return whereChain('and', equalities)
  }

  private where(node: ExpressionNode, source: Source, asCondition: (term: SqlTerm) => Typed): Typed {
    if (node.kind !== 'logical' || !this.readsRow(node))
      return this.at(
        node,
        () => this.ofParent(node, source, asCondition) ?? asCondition(this.term(node, source)),
      )
    const operands = node.operands.map((operand) =>
      this.where(operand, source, (term) => operandOf(node.operator, term)),
    )
    return this.counted(whereChain(node.operator, operands))
  }

  /**
   * A test of one of a parent's columns, as a test that such a parent exists. The planner can then start from the
   * parents, and reach their children by an index. It is undefined for any other condition.
   */
  private ofParent(
    node: ExpressionNode,
    source: Source,
    asCondition: (term: SqlTerm) => Typed,
  ): Typed | undefined {
    // Each of these is null when its operand is, as it is in a row with no parent.
    const isStrict = node.kind === 'comparison' || node.kind === 'in' || node.kind === 'like'
    const [subject, ...others] = (isStrict ? childrenOf(node) : [node]).filter((child) =>
      this.readsRow(child),
    )
    if (!subject || others.length > 0) return undefined
    const path = parentPath(subject, source.table.core)
    if (!path) return undefined
    const sources = [source, ...path.relations.map(({ parentTable }) => this.source(parentTable.name))]
    for (const { table, name } of path.computed) this.access?.requireVisible(table.name, name)
    this.standIns.set(subject, this.named(path.column, this.column(path.column, sources.at(-1)!)))
    try {
      const test = asCondition(this.term(node, source))
      // It would be tried on parents that no row leads to.
      if (test.fallible) return undefined
      return path.relations.reduceRight((inner, relation, i) => {
        const rows = this.readable(sources[i + 1]!, [
          this.joined(relation, sources[i + 1]!, sources[i]!),
          inner,
        ])
        return derived('boolean', `exists (select ${rows})`, [])
      }, test)
    } finally {
      this.standIns.delete(subject)
    }
  }

  private readsRow(node: ExpressionNode): boolean {
    let reads = this.readsRows.get(node)
    if (reads === undefined) {
      const children = childrenOf(node)
      reads = children.length === 0 ? node.kind !== 'literal' : children.some((child) => this.readsRow(child))
      this.readsRows.set(node, reads)
    }
    return reads
  }

  private at<T>(node: ExpressionNode, translate: () => T): T {
    try {
      return translate()
    } catch (error) {
      throw locate(error, node.position)
    }
  }

  private counted(value: Typed): Typed {
    const { length } = value.sql
    if ((this.used.characters += length) > BUDGET || length > MAX_SQL_LENGTH)
      throw untranslatable('so intricate an expression')
    return value
  }

  private term(node: ExpressionNode, source: Source): SqlTerm {
    return (
      this.standIns.get(node) ??
      this.at(node, () => {
        if (!this.readsRow(node)) {
          const { type, read } = buildTerm(node, new RecordScope(source.table.core))
          return termOf(type === 'null' || type === 'dynamic' ? [] : [constant(type, read(0))])
        }
        const term = this.termOfKind(node, source)
        for (const variant of term.variants) this.counted(variant)
        return term
      })
    )
  }

  private comparing({ table }: Source, ...terms: SqlTerm[]): Comparing {
    const rules = this.catalog.text
    if (terms.some(({ exact }) => exact)) return { mode: 'exact', rules, fold: (text) => text }
    return {
      mode: table.core.caseSensitive ? 'caseSensitive' : 'ignoreCase',
      rules,
      fold: table.core.collation.fold,
    }
  }

  private named(column: DataColumn, value: Typed): SqlTerm {
    if (value.type === 'object')
      throw untranslatable(`a test of the objects in ${column.name}, other than IS NULL,`)
    return termOf([value], column.exact)
  }

  private termOfKind(node: ExpressionNode, source: Source): SqlTerm {
    const { core } = source.table
    const term = (child: ExpressionNode): SqlTerm => this.term(child, source)
    switch (node.kind) {
      case 'literal':
        throw new Error('A literal is a constant.')
      case 'column': {
        const column = core.columns.require(node.name)
        return this.named(column, this.column(column, source))
      }
      case 'parent': {
        const relation = resolveRelation(core, 'parent', node.relation)
        const column = relation.parentKey.table.columns.require(node.column)
        return this.named(column, this.parentValue(relation, column, source))
      }
      case 'childAggregate':
      case 'tableAggregate': {
        const { column, value, rows } = this.aggregated(node, source)
        return this.named(column, aggregateOver(node.aggregate, column, value, rows, this.catalog.text))
      }
      case 'exists': {
        const relation = resolveRelation(core, 'children', node.relation)
        const child = this.source(relation.childTable.name)
        const tests = node.condition ? [this.where(node.condition, child, conditionOf)] : []
        const rows = this.readable(child, [this.joined(relation, source, child), ...tests])
        return termOf([derived('boolean', `exists (select ${rows})`, tests)])
      }
      case 'sign':
        return mapTerm(term(node.operand), (value) => signed(node.operator, value))
      case 'arithmetic':
        return combineTerms(term(node.left), term(node.right), (a, b) => arithmetic(node.operator, a, b))
      case 'comparison': {
        const [left, right] = [term(node.left), term(node.right)]
        const comparing = this.comparing(source, left, right)
        return combineTerms(left, right, (a, b) => compare(node.operator, a, b, comparing))
      }
      case 'logical':
        return termOf([
          chain(
            node.operator,
            node.operands.map((operand) => operandOf(node.operator, term(operand))),
          ),
        ])
      case 'not': {
        const condition = conditionOf(term(node.operand))
        return termOf([derived('boolean', `(not ${condition.sql})`, [condition])])
      }
      case 'isNull': {
        const { operand } = node
        const isColumn = operand.kind === 'column'
        return termOf([
          isNullSql(
            isColumn ? termOf([this.column(core.columns.require(operand.name), source)]) : term(operand),
          ),
        ])
      }
      case 'in': {
        const operand = term(node.operand)
        const items = node.items
          .flatMap((item) => term(item).variants)
          .map(({ type, constant }): Boxed => ({ type, value: constant!.value }))
        return mapTerm(operand, (value) => isAmong(value, items, this.comparing(source, operand)))
      }
      case 'like': {
        const [operand, pattern] = [term(node.operand), term(node.pattern)]
        return mapTerm(operand, (value) => isLike(value, pattern, this.comparing(source, operand)))
      }
      case 'call':
        return FUNCTIONS[node.name](node.args.map(term), node.position)
    }
  }
}
