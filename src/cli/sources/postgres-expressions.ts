import { quoteName } from '../../expression/contract.js'
import type { CatalogColumn, CatalogTable } from './postgres-catalog.js'
import { parseSql, type SqlNode } from './postgres-syntax.js'

/** The types in which a data set and PostgreSQL reach the same answers. Floating-point numbers are not among them. */
type Kind = 'whole' | 'decimal' | 'text'

interface Term {
  readonly text: string
  readonly kind: Kind
  /** Whether it needs parentheses to be an operand. */
  readonly isCompound?: boolean
  /** A whole number that SQL has cast to a decimal. It may be used only beside a real decimal, which widens it here too. */
  readonly isWidened?: boolean
}

const KINDS = new Map<string, Kind>([
  ['int2', 'whole'],
  ['int4', 'whole'],
  ['int8', 'whole'],
  ['numeric', 'decimal'],
  ['text', 'text'],
  ['varchar', 'text'],
])
const KEYWORD = /^(?:and|between|child|false|in|is|like|not|null|or|parent|true)$/i

/** A data set's decimal arithmetic keeps this many. */
const MOST_DIGITS = 28

function kindOf({ typeName, declared }: CatalogColumn): Kind | undefined {
  const precision = Number(/^numeric\((\d+)/.exec(declared)?.[1])
  return precision > MOST_DIGITS ? undefined : KINDS.get(typeName)
}

const nameText = (name: string): string =>
  /^[a-z_]\w*$/i.test(name) && !KEYWORD.test(name) ? name : quoteName(name)
const operandText = ({ text, isCompound }: Term): string => (isCompound ? `(${text})` : text)

function cast(term: Term, type: string, isConstant: boolean): Term | undefined {
  if (term.kind === 'text') return type === 'text' || type === 'character varying' ? term : undefined
  if (type === 'numeric') return { ...term, isWidened: term.kind === 'whole' }
  return isConstant && term.kind === 'whole' && type === 'integer' ? term : undefined
}

function call(name: string, terms: readonly Term[]): Term | undefined {
  const [left, right] = terms as [Term, Term | undefined]
  if (!right)
    return name === '-' && left.kind !== 'text'
      ? { ...left, text: `-${operandText(left)}`, isCompound: true }
      : undefined
  const isText = left.kind === 'text'
  if (terms.length > 2 || isText !== (right.kind === 'text')) return undefined
  const kind = left.kind === right.kind ? left.kind : 'decimal'
  if (kind === 'whole' && (left.isWidened || right.isWidened)) return undefined
  if (name === 'coalesce')
    return left.kind === kind ? { kind, text: `IsNull(${left.text}, ${right.text})` } : undefined
  // Any other quotient may have no end, and the two would cut it at different digits.
  const isExactQuotient = name === '/' && kind === 'decimal' && /^10*(?:\.0+)?$/.test(right.text)
  if (!(isText ? name === '||' : ['+', '-', '*'].includes(name) || isExactQuotient)) return undefined
  return { kind, text: `${operandText(left)} ${isText ? '+' : name} ${operandText(right)}`, isCompound: true }
}

function termOf(node: SqlNode, table: CatalogTable): Term | undefined {
  switch (node.kind) {
    case 'number':
      // A data set would read a longer one as a double.
      if (node.text.length > 18) return undefined
      return {
        text: node.text,
        kind: node.text.includes('.') ? 'decimal' : 'whole',
        isCompound: node.text.startsWith('-'),
      }
    case 'text':
      return { text: `'${node.text.replaceAll("'", "''")}'`, kind: 'text' }
    case 'column': {
      const column = table.columns?.find(({ name }) => name === node.name)
      const kind = column && kindOf(column)
      return kind && { text: nameText(node.name), kind }
    }
    case 'cast': {
      const term = termOf(node.operand, table)
      return term && cast(term, node.type, node.operand.kind === 'number')
    }
    case 'call': {
      const terms = node.operands.map((operand) => termOf(operand, table))
      return terms.every((term) => term !== undefined) ? call(node.name, terms) : undefined
    }
  }
}

/** A generated column's SQL as a computed column's expression, if that is sure to give the same values. */
export function expressionOf(
  table: CatalogTable,
  column: CatalogColumn,
  scale: number | undefined,
): string | undefined {
  let node = parseSql(column.defaultSql ?? '')
  if (node?.kind === 'call' && node.name === 'round') {
    // The column's scale does the same rounding.
    const [value, places] = node.operands
    node = places?.kind === 'number' && Number(places.text) === scale ? value : undefined
  }
  const term = node && termOf(node, table)
  const kind = kindOf(column)
  return term && (term.kind === kind || (term.kind === 'whole' && kind === 'decimal')) ? term.text : undefined
}
