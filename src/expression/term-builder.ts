import type { Collation } from '../values/contract.js'
import { arithmeticOperation, signOperation } from './arithmetic.js'
import { asConstantTest, comparisonTerm, type ConstantTest } from './comparison.js'
import { ExpressionError } from './expression-error.js'
import { FUNCTION_BUILDERS } from './functions.js'
import { likeTerm } from './like.js'
import { logicalTerm, notTerm } from './logic.js'
import { inOperation, setOperation } from './membership.js'
import { bindNames, bound, type Names } from './names.js'
import type { Operand, Scope } from './scope.js'
import { childrenOf, type ExpressionNode, type InNode, type LogicalNode } from './syntax-tree.js'
import { binaryTerm, constantTerm, toConstant, unaryTerm, type Boxed, type Term } from './term.js'

const NOTHING = Symbol('reads nothing')
const SEVERAL = Symbol('reads more than one column')
/** What a node reads: a string is the name of its only column. */
type Inputs = string | typeof NOTHING | typeof SEVERAL

const MEMOIZED_KINDS: readonly ExpressionNode['kind'][] = ['comparison', 'in', 'like', 'logical', 'not']

/** Turns a syntax tree into closures, folding its constants on the way. */
class TermBuilder<Row> {
  private readonly names: Names<Row>
  private readonly collation: Collation
  private readonly overRows: boolean
  private readonly inputs = new Map<ExpressionNode, Inputs>()
  private readonly equalities = new Map<Term<Row>, ConstantTest<Row>>()

  /** `overRows` is for `compute`, where ADO.NET applies operators to aggregates, but not functions or LIKE. */
  constructor(names: Names<Row>, collation: Collation, overRows: boolean) {
    this.names = names
    this.collation = collation
    this.overRows = overRows
  }

  private inputsOf(node: ExpressionNode): Inputs {
    if (node.kind === 'literal') return NOTHING
    if (node.kind === 'column') return node.name
    let inputs = this.inputs.get(node)
    if (inputs === undefined) {
      const children = childrenOf(node)
      inputs = children.length === 0 ? SEVERAL : NOTHING
      for (const child of children) {
        const more = this.inputsOf(child)
        if (more !== NOTHING && more !== inputs) inputs = inputs === NOTHING ? more : SEVERAL
      }
      this.inputs.set(node, inputs)
    }
    return inputs
  }

  private firstColumnIn(node: ExpressionNode): ExpressionNode {
    while (node.kind !== 'column') node = childrenOf(node).find((child) => this.inputsOf(child) !== NOTHING)!
    return node
  }

  term(node: ExpressionNode): Term<Row> {
    const inputs = this.inputsOf(node)
    if (inputs === NOTHING && node.kind !== 'literal') return toConstant(this.termOfKind(node))
    if (typeof inputs === 'string' && MEMOIZED_KINDS.includes(node.kind)) {
      const { operand } = this.names(this.firstColumnIn(node))
      if (operand.memoize) return this.memoizedTerm(node, operand)
    }
    return this.termOfKind(node)
  }

  /** A test of one column is compiled as a function of its value, and so runs once for each distinct value. */
  private memoizedTerm(node: ExpressionNode, operand: Operand<Row>): Term<Row> {
    const itself = bound<unknown>({
      type: operand.type,
      collation: operand.collation,
      read: (value) => value,
    })
    const { type, read } = new TermBuilder(() => itself, this.collation, false).term(node)
    return { type, read: operand.memoize!(read) }
  }

  private collationOf(left: Term<Row>, right?: Term<Row>): Collation {
    return left.collation ?? right?.collation ?? this.collation
  }

  private termOfKind(node: ExpressionNode): Term<Row> {
    const { position } = node
    switch (node.kind) {
      case 'literal':
        return constantTerm(node.type, node.value)
      case 'column':
      case 'parent':
      case 'tableAggregate':
      case 'childAggregate':
      case 'exists':
        return this.names(node).term
      case 'sign':
        return unaryTerm(this.term(node.operand), position, (type) => signOperation(node.operator, type))
      case 'arithmetic': {
        const left = this.term(node.left)
        const right = this.term(node.right)
        const constants = { left: !!left.constant, right: !!right.constant }
        return binaryTerm(left, right, position, (a, b) =>
          arithmeticOperation(node.operator, a, b, constants),
        )
      }
      case 'comparison': {
        const left = this.term(node.left)
        const right = this.term(node.right)
        const term = comparisonTerm(node.operator, left, right, position, this.collationOf(left, right))
        const equality = node.operator === '=' && asConstantTest('=', left, right)
        if (equality) this.equalities.set(term, equality)
        return term
      }
      case 'logical':
        return this.chainTerm(node)
      case 'not':
        return notTerm(this.term(node.operand), position)
      case 'isNull': {
        const { read } = this.term(node.operand)
        return { type: 'boolean', read: (row) => read(row) === null }
      }
      case 'in':
        return this.inTerm(node)
      case 'like': {
        const operand = this.term(node.operand)
        const pattern = this.term(node.pattern)
        return this.perRowOnly(node, likeTerm(operand, pattern, position, this.collationOf(operand, pattern)))
      }
      case 'call': {
        const args = node.args.map((arg) => this.term(arg))
        return this.perRowOnly(node, FUNCTION_BUILDERS[node.name](args, position))
      }
    }
  }

  private perRowOnly(node: ExpressionNode, term: Term<Row>): Term<Row> {
    if (!this.overRows || this.inputsOf(node) === NOTHING) return term
    const message = 'In compute, an aggregate can be used with operators, but not in a function or with LIKE.'
    return {
      type: term.type,
      read: () => {
        throw new ExpressionError('Evaluate', message, node.position)
      },
    }
  }

  private inTerm(node: InNode): Term<Row> {
    const operand = this.term(node.operand)
    const items: Boxed[] = []
    for (const item of node.items) {
      const { type, constant } = this.term(item)
      if (!constant)
        throw new ExpressionError('Evaluate', 'An IN list may hold only constants.', item.position)
      if (type !== 'null') items.push({ type, value: constant.value } as Boxed)
    }
    const collation = this.collationOf(operand)
    return unaryTerm(operand, node.position, (type) => inOperation(type, items, collation), 'boolean')
  }

  private chainTerm({ operator, operands, position }: LogicalNode): Term<Row> {
    const terms = operands.map((operand) => this.term(operand))
    // ADO.NET nests a chain to the left, so its leading constants fold, or fail, together.
    const constants = terms.findIndex((term) => !term.constant)
    if (constants > 1) terms.unshift(toConstant(logicalTerm(operator, terms.splice(0, constants), position)))
    return logicalTerm(operator, operator === 'or' ? this.mergeEqualities(terms, position) : terms, position)
  }

  /** Makes one set lookup of each run such as `ID = 1 OR ID = 2 OR ID = 3`. */
  private mergeEqualities(terms: readonly Term<Row>[], position: number): Term<Row>[] {
    const runs: Term<Row>[][] = []
    let previous: ConstantTest<Row> | undefined
    for (const term of terms) {
      const test = this.equalities.get(term)
      if (test && test.subject === previous?.subject && test.type === previous.type) runs.at(-1)!.push(term)
      else runs.push([term])
      previous = test
    }
    return runs.map((run) => {
      if (run.length === 1) return run[0]!
      const { subject, type } = this.equalities.get(run[0]!)!
      const items = run.map((term) => ({ type, value: this.equalities.get(term)!.bound }))
      return unaryTerm(subject, position, (from) =>
        setOperation(from, type, items, this.collationOf(subject)),
      )
    })
  }
}

/** Compiles a tree. Throws for an unknown name first, then for a constant part that cannot be evaluated. */
export function buildTerm<Row>(tree: ExpressionNode, scope: Scope<Row>, overRows = false): Term<Row> {
  return new TermBuilder(bindNames(tree, scope), scope.collation, overRows).term(tree)
}
