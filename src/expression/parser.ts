import { describeValue, RowbindError, suggest } from '../values/contract.js'
import { ExpressionError } from './expression-error.js'
import { scanToken, type Token } from './scanner.js'
import type { AggregateName } from './scope.js'
import {
  childrenOf,
  type ArithmeticOperator,
  type ComparisonOperator,
  type ExpressionNode,
  type FunctionName,
} from './syntax-tree.js'

export { ExpressionError }

export const MAX_EXPRESSION_LENGTH = 1_000_000
/** Bounds the height of a tree, so that whatever walks one may recurse. */
export const MAX_EXPRESSION_DEPTH = 500

const ARGUMENT_COUNTS: Record<FunctionName, number> = {
  abs: 1,
  convert: 2,
  dateTimeOffset: 3,
  iif: 3,
  isNull: 2,
  len: 1,
  substring: 3,
  trim: 1,
}
const FUNCTIONS = Object.keys(ARGUMENT_COUNTS) as FunctionName[]
const AGGREGATES: readonly AggregateName[] = ['sum', 'avg', 'min', 'max', 'count', 'stDev', 'var']

/** From loosest to tightest. Unlike in C or SQL, `%` is looser than `*`. */
const Level = {
  any: 0,
  or: 1,
  and: 2,
  not: 3,
  is: 4,
  match: 5,
  compare: 6,
  add: 7,
  modulo: 8,
  multiply: 9,
  sign: 10,
}

const UNSUPPORTED = ['BETWEEN', '&', '|', '^', '~']
const INFIX_LEVELS = new Map<string, number>(
  (
    [
      [Level.or, ['OR']],
      [Level.and, ['AND']],
      [Level.is, ['IS']],
      [Level.match, ['IN', 'LIKE', 'NOT', ...UNSUPPORTED]],
      [Level.compare, ['=', '<>', '<', '<=', '>', '>=']],
      [Level.add, ['+', '-']],
      [Level.modulo, ['%']],
      [Level.multiply, ['*', '/']],
    ] as const
  ).flatMap(([level, symbols]) => symbols.map((symbol) => [symbol, level] as const)),
)

const named = <Name extends string>(names: readonly Name[], text: string): Name | undefined =>
  names.find((name) => name.toLowerCase() === text.toLowerCase())

const capitalised = (name: string): string =>
  name === 'iif' ? 'IIF' : name[0]!.toUpperCase() + name.slice(1)

class Parser {
  private readonly text: string
  private readonly heights = new Map<ExpressionNode, number>()
  private token: Token
  private nesting = 0
  /** ADO.NET counts Convert's arguments only when the rest of the text parses. */
  private badConvert: ExpressionError | undefined

  constructor(text: string) {
    this.text = text
    this.token = scanToken(text, 0)
  }

  parse(): ExpressionNode {
    const node = this.expression(Level.any)
    if (this.token.kind !== 'end') throw this.unexpected('an operator')
    if (this.badConvert) throw this.badConvert
    return node
  }

  private advance(): Token {
    const { token } = this
    this.token = scanToken(this.text, token.end)
    return token
  }

  private at(symbol: string): boolean {
    return this.token.kind === 'symbol' && this.token.text === symbol
  }

  private accept(symbol: string): boolean {
    if (!this.at(symbol)) return false
    this.advance()
    return true
  }

  private expect(symbol: string, expected = `'${symbol}'`): void {
    if (!this.accept(symbol)) throw this.unexpected(expected)
  }

  private unexpected(expected: string): ExpressionError {
    const { kind, position, end } = this.token
    const found =
      kind === 'end' ? 'the expression ends' : `found ${describeValue(this.text.slice(position, end))}`
    return new ExpressionError('SyntaxError', `Expected ${expected}, but ${found}.`, position)
  }

  private checkDepth(depth: number, position: number): void {
    if (depth <= MAX_EXPRESSION_DEPTH) return
    const message = `An expression may nest at most ${MAX_EXPRESSION_DEPTH} levels deep.`
    throw new ExpressionError('SyntaxError', message, position)
  }

  /** Every node with children passes through here: a chain such as `1 + 1 + 1` grows without recursion. */
  private branch(node: ExpressionNode, children = childrenOf(node)): ExpressionNode {
    const height = 1 + children.reduce((most, child) => Math.max(most, this.heights.get(child) ?? 1), 0)
    this.checkDepth(height, node.position)
    this.heights.set(node, height)
    return node
  }

  private infixLevel(): number {
    return (this.token.kind === 'symbol' && INFIX_LEVELS.get(this.token.text)) || Level.any
  }

  /** Reads for as long as the operators bind tighter than `looser`. */
  private expression(looser: number): ExpressionNode {
    this.checkDepth(++this.nesting, this.token.position)
    let node = this.operand()
    while (this.infixLevel() > looser) node = this.infix(node)
    this.nesting--
    return node
  }

  private infix(left: ExpressionNode): ExpressionNode {
    const level = this.infixLevel()
    const { text, position } = this.advance()
    if (text === 'AND' || text === 'OR') {
      const operands = [left]
      do operands.push(this.expression(level))
      while (this.accept(text))
      return this.branch({ kind: 'logical', operator: text === 'AND' ? 'and' : 'or', operands, position })
    }
    if (text === 'NOT') {
      const next = this.infixLevel()
      if (next < Level.is || next > Level.compare || this.at('NOT')) throw this.unexpected('IN or LIKE')
      return this.branch({ kind: 'not', operand: this.infix(left), position })
    }
    if (text === 'IS') return this.nullTest(left, position)
    if (text === 'IN') return this.inTest(left, position)
    const right = this.expression(level)
    if (UNSUPPORTED.includes(text)) {
      const advice = text === 'BETWEEN' ? ' Write x >= low AND x <= high.' : ''
      throw new ExpressionError('Evaluate', `The operator ${text} is not supported.${advice}`, position)
    }
    if (text === 'LIKE') return this.branch({ kind: 'like', operand: left, pattern: right, position })
    return this.branch(
      level === Level.compare
        ? { kind: 'comparison', operator: text as ComparisonOperator, left, right, position }
        : { kind: 'arithmetic', operator: text as ArithmeticOperator, left, right, position },
    )
  }

  /** ADO.NET would bind a tighter operator to the NULL or the list, and fail. */
  private refuseTighterThan(level: number): void {
    if (this.infixLevel() > level) throw this.unexpected('AND or OR')
  }

  private nullTest(operand: ExpressionNode, position: number): ExpressionNode {
    const negated = this.accept('NOT')
    if (this.token.kind !== 'literal' || this.token.literal.value !== null)
      throw this.unexpected('NULL or NOT NULL')
    this.advance()
    this.refuseTighterThan(negated ? Level.not : Level.is)
    const test = this.branch({ kind: 'isNull', operand, position })
    return negated ? this.branch({ kind: 'not', operand: test, position }) : test
  }

  private inTest(operand: ExpressionNode, position: number): ExpressionNode {
    this.expect('(', 'a list in parentheses')
    if (this.at(')')) throw this.unexpected('at least one value')
    const items = this.list()
    this.refuseTighterThan(Level.match)
    return this.branch({ kind: 'in', operand, items, position })
  }

  /** Reads up to and including the closing parenthesis. A last comma is allowed. */
  private list(): ExpressionNode[] {
    const items: ExpressionNode[] = []
    while (!this.accept(')')) {
      items.push(this.expression(Level.any))
      if (!this.at(')')) this.expect(',', "',' or ')'")
    }
    return items
  }

  private operand(): ExpressionNode {
    const { token } = this
    const { position } = token
    if (token.kind === 'literal') {
      this.advance()
      return { kind: 'literal', ...token.literal, position }
    }
    if (token.kind === 'name') {
      let name = this.name()
      if (this.at('(')) return this.call(name, position)
      while (this.accept('.')) name += `.${this.name()}`
      return { kind: 'column', name, position }
    }
    if (this.accept('(')) {
      const inner = this.expression(Level.any)
      this.expect(')', "an operator or ')'")
      return inner
    }
    if (this.accept('NOT')) return this.branch({ kind: 'not', operand: this.expression(Level.not), position })
    if (this.accept('-') || this.accept('+')) {
      const operator = token.text as '+' | '-'
      return this.branch({ kind: 'sign', operator, operand: this.expression(Level.sign), position })
    }
    if (this.accept('PARENT')) return { kind: 'parent', ...this.relatedColumn(), position }
    throw this.unexpected(
      this.at('CHILD') ? 'an aggregate around Child, as in Sum(Child.Amount)' : 'a value or a column',
    )
  }

  private name(expected = 'a name'): string {
    if (this.token.kind !== 'name') throw this.unexpected(expected)
    return this.advance().text
  }

  /** Reads what follows Parent or Child. */
  private relatedColumn(): { relation: string | null; column: string } {
    const relation = this.relation()
    this.expect('.')
    return { relation, column: this.name("a column's name") }
  }

  private relation(): string | null {
    if (!this.accept('(')) return null
    const name = this.name("a relation's name")
    this.expect(')')
    return name
  }

  private exists(position: number): ExpressionNode {
    this.advance()
    this.expect('CHILD', 'Child, as in Exists(Child(OrderLines), Quantity > 1)')
    const relation = this.relation()
    const condition = this.accept(',') ? this.expression(Level.any) : null
    const text = this.text.slice(position, this.token.end)
    this.expect(')', condition ? "an operator or ')'" : "',' or ')'")
    return this.branch({ kind: 'exists', relation, condition, text, position }, condition ? [condition] : [])
  }

  private call(written: string, position: number): ExpressionNode {
    const aggregate = named(AGGREGATES, written)
    if (aggregate) return this.aggregate(aggregate, position)
    if (named(['exists'], written)) return this.exists(position)
    const name = named(FUNCTIONS, written)
    if (!name) {
      const nearest = suggest(written, [...FUNCTIONS, ...AGGREGATES, 'exists'].map(capitalised))
      throw new ExpressionError(
        'Evaluate',
        `There is no function ${describeValue(written)}.${nearest}`,
        position,
      )
    }
    this.advance()
    const args = this.list()
    const count = ARGUMENT_COUNTS[name]
    if (args.length !== count) {
      const message = `${capitalised(name)} takes ${count} argument${count === 1 ? '' : 's'}, not ${args.length}.`
      if (name !== 'convert') throw new ExpressionError('Evaluate', message, position)
      this.badConvert ??= new ExpressionError('Evaluate', message, position)
    }
    // Convert's type may be written without quotes.
    if (name === 'convert' && args[1]?.kind === 'column') {
      args[1] = { kind: 'literal', type: 'string', value: args[1].name, position: args[1].position }
    }
    return this.branch({ kind: 'call', name, args, position })
  }

  private aggregate(aggregate: AggregateName, position: number): ExpressionNode {
    this.advance()
    const node: ExpressionNode = this.accept('CHILD')
      ? { kind: 'childAggregate', aggregate, ...this.relatedColumn(), position }
      : { kind: 'tableAggregate', aggregate, column: this.name("a column's name"), position }
    this.expect(')', "')', since an aggregate takes one column and nothing else")
    return node
  }
}

/** Whether the text holds no expression. Such a filter keeps every row. */
export function isBlank(text: string): boolean {
  return typeof text === 'string' && text.length <= MAX_EXPRESSION_LENGTH && text.trim() === ''
}

/** Reads expression text into a tree, or throws an `ExpressionError`. Names are not looked up. */
export function parseExpression(text: string): ExpressionNode {
  if (typeof text !== 'string')
    throw new RowbindError('Argument', `An expression must be text, not ${describeValue(text)}.`)
  if (text.length > MAX_EXPRESSION_LENGTH) {
    const message = `An expression may have at most ${MAX_EXPRESSION_LENGTH} characters, not ${text.length}.`
    throw new ExpressionError('SyntaxError', message, MAX_EXPRESSION_LENGTH)
  }
  return new Parser(text).parse()
}
