// A filter as `$filter`. A comparison with null is null here and true or false in OData, so the translation of a
// condition asks for the rows where it is true, or for those where it is false, and never just negates it.
import { type DataColumn, resolveRelation } from '../../data/contract.js'
import {
  type Boxed,
  boxedReader,
  buildTerm,
  childrenOf,
  comparedAs,
  comparisonCaster,
  type ComparisonOperator,
  type ExpressionNode,
  locate,
  parseExpression,
  resultType,
  type Scope,
} from '../../expression/contract.js'
import { isIntegerType, isNumericType } from '../../values/contract.js'
import type { Entities } from '../entities.js'
import { quoted } from '../values.js'
import { allOf, anyOf, bounded, type Condition, not, untranslatable } from './conditions.js'
import { isTerm, numberText, type Operand, type Term, type Tests } from './tests.js'

type NodeOf<Kind> = Extract<ExpressionNode, { kind: Kind }>

/** What an expression comes to in some rows. `IsNull` and `IIF` make several, which exclude one another. */
interface Case {
  readonly when: Condition
  readonly operand: Operand | null
}

const OPPOSITES = { '=': '<>', '<>': '=', '<': '>=', '<=': '>', '>': '<=', '>=': '<' } as const
const ARITHMETIC = { '+': 'add', '-': 'sub', '*': 'mul', '/': 'div', '%': 'mod' } as const
const MAX_CASES = 64
const TRUE: Boxed = { type: 'boolean', value: true }

const always = (operand: Operand | null): Case[] => [{ when: true, operand }]
const nullablesOf = (operand: Operand): readonly string[] => (isTerm(operand) ? operand.nullables : [])
const isPresent = (operand: Operand | null): Condition =>
  operand !== null && allOf(nullablesOf(operand).map((path) => ({ text: `${path} ne null` })))
const isAbsent = (operand: Operand | null): Condition =>
  operand === null || anyOf(nullablesOf(operand).map((path) => ({ text: `${path} eq null` })))

function readsRow(node: ExpressionNode): boolean {
  return node.kind !== 'literal' && (childrenOf(node).length === 0 || childrenOf(node).some(readsRow))
}

export class Translator {
  /** `path` leads from the rows that are filtered to these, and ends in a slash. `depth` counts the lambdas around. */
  constructor(
    private readonly entities: Entities,
    private readonly tests: Tests,
    private readonly path = '',
    private readonly depth = 0,
  ) {}

  filter(text: string): Condition {
    const tree = parseExpression(text)
    // Whatever is a fault in memory is the same fault here.
    this.entities.table.set.face!.clone().getTable(this.entities.table.name).select(text)
    return this.where(tree, true, false)
  }

  /** A column to sort by, which may be computed or a parent's. */
  sortKey(name: string): string {
    const { table } = this.entities
    const isParents = !table.columns.find(name) && /^Parent\b/i.test(name)
    const [first, ...others] = isParents ? this.cases(parseExpression(name)) : this.column(table.column(name))
    const operand = others.length === 0 && first!.operand
    if (operand && isTerm(operand) && operand.type !== 'object') return operand.text
    throw untranslatable(`a sort by ${name}`)
  }

  /** The rows where a condition is `wanted`. With `isStrict` the answer is never null, so `not` may go before it. */
  private where(node: ExpressionNode, wanted: boolean, isStrict: boolean): Condition {
    try {
      if (!readsRow(node)) return this.constant(node)?.value === wanted
      switch (node.kind) {
        case 'not':
          return this.where(node.operand, !wanted, isStrict)
        case 'logical':
          return this.logical(node, wanted, isStrict)
        case 'isNull':
          return anyOf(
            this.cases(node.operand).map(({ when, operand }) =>
              allOf([when, (wanted ? isAbsent : isPresent)(operand)]),
            ),
          )
        case 'exists':
          return wanted ? this.exists(node) : not(this.exists(node))
        case 'comparison':
          return this.compare(
            wanted ? node.operator : OPPOSITES[node.operator],
            this.cases(node.left),
            this.cases(node.right),
            isStrict,
          )
        case 'in':
          return this.among(node, wanted, isStrict)
        case 'like':
          return this.like(node, wanted, isStrict)
        default:
          return this.compare(wanted ? '=' : '<>', this.cases(node), always(TRUE), isStrict)
      }
    } catch (error) {
      throw locate(error, node.position)
    }
  }

  /** As in ADO.NET, AND is its first operand that is not true, and OR skips nulls. */
  private logical({ operator, operands }: NodeOf<'logical'>, wanted: boolean, isStrict: boolean): Condition {
    const each = (value: boolean, strict = isStrict): Condition[] =>
      operands.map((operand) => this.where(operand, value, strict))
    if (wanted) return (operator === 'and' ? allOf : anyOf)(each(true))
    const falses = each(false)
    if (operator === 'or') return allOf([not(anyOf(each(true, true))), anyOf(falses)])
    const trues = each(true)
    return falses.reduceRight((rest, isFalse, i) => anyOf([isFalse, allOf([trues[i]!, rest])]), false)
  }

  private compare(operator: ComparisonOperator, lefts: Case[], rights: Case[], isStrict: boolean): Condition {
    const { collation } = this.entities.table
    return anyOf(
      lefts.flatMap(({ when, operand: a }) =>
        rights.map(({ when: also, operand: b }) => {
          if (a === null || b === null) return false
          const test = this.tests.compare(operator, a, b, collation)
          const passesNull = isStrict || operator === '<>' || test === true || (isTerm(a) && isTerm(b))
          return allOf([when, also, ...(passesNull ? [a, b].map(isPresent) : []), test])
        }),
      ),
    )
  }

  private among({ operand, items }: NodeOf<'in'>, wanted: boolean, isStrict: boolean): Condition {
    const values = items.flatMap((item) => this.constant(item) ?? [])
    return anyOf(
      this.cases(operand).map(({ when, operand: left }) => {
        if (left === null) return false
        const type = comparedAs(left.type)
        if (type === null) throw untranslatable(`IN on ${left.type}`)
        const tests = values.map((item) => {
          const value = comparisonCaster(item.type, type)(item.value)
          return this.compare(wanted ? '=' : '<>', always(left), always({ type, value }), isStrict)
        })
        return allOf([when, wanted ? anyOf(tests) : allOf([isPresent(left), ...tests])])
      }),
    )
  }

  private like({ operand, pattern }: NodeOf<'like'>, wanted: boolean, isStrict: boolean): Condition {
    const text = readsRow(pattern) ? undefined : this.constant(pattern)?.value
    if (typeof text !== 'string') throw untranslatable('LIKE with a pattern that is not constant text')
    return anyOf(
      this.cases(operand).map(({ when, operand: left }) => {
        if (left === null) return false
        const test = this.tests.like(left, text, this.entities.table.collation)
        const passesNull = isStrict || !wanted || test === true
        return allOf([when, !passesNull || isPresent(left), wanted ? test : not(test)])
      }),
    )
  }

  private exists({ relation: name, condition }: NodeOf<'exists'>): Condition {
    const { table, mapping } = this.entities
    const relation = resolveRelation(table, 'children', name)
    const navigation = mapping.linkOf(relation)?.toChildren
    if (!navigation?.isCollection)
      throw untranslatable(`Child(${relation.name}), for which the service has no navigation property`)
    const variable = `x${this.depth}`
    const children = new Translator(
      mapping.of(relation.childKey.table),
      this.tests,
      `${variable}/`,
      this.depth + 1,
    )
    const test = condition ? children.where(condition, true, false) : true
    const lambda = typeof test === 'boolean' ? '' : `${variable}:${test.text}`
    return test && { text: `${this.path}${navigation.name}/any(${lambda})` }
  }

  private constant(node: ExpressionNode): Boxed | null {
    const scope = { collation: this.entities.table.collation } as Scope<undefined>
    return boxedReader(buildTerm(node, scope))(undefined)
  }

  private cases(node: ExpressionNode): Case[] {
    if (!readsRow(node)) return always(this.constant(node))
    switch (node.kind) {
      case 'column':
        return this.column(this.entities.table.column(node.name))
      case 'parent':
        return this.parent(node)
      case 'sign': {
        const factor = always({ type: 'int32', value: node.operator === '-' ? -1 : 1 })
        return this.combine([this.cases(node.operand), factor], (a, b) => this.arithmetic('*', a!, b!))
      }
      case 'arithmetic':
        return this.combine(
          [node.left, node.right].map((side) => this.cases(side)),
          (a, b) => this.arithmetic(node.operator, a!, b!),
        )
      case 'call':
        return this.call(node)
      case 'childAggregate':
      case 'tableAggregate':
        throw untranslatable(`the aggregate ${node.aggregate} of ${node.column} in a filter or a sort`)
      case 'exists':
      case 'not':
      case 'logical':
      case 'isNull':
      case 'comparison':
      case 'in':
      case 'like': {
        const known = [true, false].map((value) => ({
          when: this.where(node, value, true),
          operand: { ...TRUE, value },
        }))
        return [...known, { when: not(anyOf(known.map(({ when }) => when))), operand: null }]
      }
      case 'literal':
        return always(this.constant(node))
    }
  }

  private column(column: DataColumn): Case[] {
    const { name, type, collation } = column
    const property = this.entities.columns.get(column)
    if (property) {
      const text = this.path + name
      return always({
        text,
        type,
        property,
        collation,
        nullables: property.isNullable || this.path ? [text] : [],
      })
    }
    const cases = this.cases(parseExpression(column.expression))
    const widens = (from: Operand['type']): boolean => isIntegerType(from) && isNumericType(type)
    if (
      column.scale === undefined &&
      cases.every(({ operand }) => !operand || operand.type === type || widens(operand.type))
    )
      return cases
    throw untranslatable(`the conversion or rounding in the computed column ${name}`)
  }

  private parent({ relation: name, column }: NodeOf<'parent'>): Case[] {
    const { table, mapping } = this.entities
    const relation = resolveRelation(table, 'parent', name)
    const link = mapping.linkOf(relation)
    if (!link)
      throw untranslatable(`Parent(${relation.name}), for which the service has no navigation property`)
    const parents = relation.parentKey.table
    const translator = new Translator(
      mapping.of(parents),
      this.tests,
      `${this.path}${link.toParent.name}/`,
      this.depth,
    )
    return translator.column(parents.column(column))
  }

  private call({ name, args }: NodeOf<'call'>): Case[] {
    const under = (condition: Condition, node: ExpressionNode): Case[] =>
      this.cases(node).map(({ when, operand }) => ({ when: allOf([condition, when]), operand }))
    if (name === 'iif') {
      const holds = this.where(args[0]!, true, true)
      return [...under(holds, args[1]!), ...under(not(holds), args[2]!)]
    }
    if (name === 'isNull') {
      return this.cases(args[0]!).flatMap(({ when, operand }) => [
        { when: allOf([when, isPresent(operand)]), operand },
        ...under(allOf([when, isAbsent(operand)]), args[1]!),
      ])
    }
    if (name !== 'len' && name !== 'trim') throw untranslatable(`the function ${name} of a column`)
    return this.combine([this.cases(args[0]!)], (text) =>
      this.derived(
        `${name === 'len' ? 'length' : name}(${this.plainText(text!)})`,
        name === 'len' ? 'int32' : 'string',
        [text!],
      ),
    )
  }

  private arithmetic(operator: keyof typeof ARITHMETIC, a: Operand, b: Operand): Term {
    if (operator === '+' && a.type === 'string' && b.type === 'string')
      return this.derived(`concat(${this.plainText(a)},${this.plainText(b)})`, 'string', [a, b])
    const isOfNumbers = isNumericType(a.type) && isNumericType(b.type)
    const type = isOfNumbers
      ? resultType(operator, a.type, b.type, { left: !isTerm(a), right: !isTerm(b) })
      : null
    if (!type) throw untranslatable(`${a.type} ${operator} ${b.type}`)
    const [left, right] = [a, b].map((each) => (isTerm(each) ? each.text : numberText(each.value)))
    // OData's div drops the remainder of two integers.
    const scaled =
      operator === '/' && isIntegerType(a.type) && isIntegerType(b.type) ? `${left} mul 1.0` : left
    return this.derived(`(${scaled} ${ARITHMETIC[operator]} ${right})`, type, [a, b])
  }

  private plainText(operand: Operand): string {
    if (operand.type !== 'string' || (isTerm(operand) && operand.property?.isEnum))
      throw untranslatable(`${isTerm(operand) ? operand.text : operand.type} as text`)
    return isTerm(operand) ? operand.text : quoted(operand.value as string)
  }

  private derived(text: string, type: Term['type'], from: readonly Operand[]): Term {
    const { collation } = this.entities.table
    return { text: bounded(text), type, collation, nullables: [...new Set(from.flatMap(nullablesOf))] }
  }

  /** Applies an operation to each mix of its operands' cases. A null operand makes it null. */
  private combine(sides: readonly Case[][], apply: (...operands: Operand[]) => Term): Case[] {
    const mixes = sides.reduce<Case[][]>(
      (all, side) => all.flatMap((mix) => side.map((each) => [...mix, each])),
      [[]],
    )
    if (mixes.length > MAX_CASES) throw untranslatable('so many uses of IIF and IsNull in one value')
    return mixes.map((mix) => {
      const operands = mix.flatMap(({ operand }) => operand ?? [])
      return {
        when: allOf(mix.map(({ when }) => when)),
        operand: operands.length < mix.length ? null : apply(...operands),
      }
    })
  }
}
