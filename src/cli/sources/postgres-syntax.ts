/** A piece of SQL. An operator is a call, under its own sign. */
export type SqlNode =
  | { readonly kind: 'column'; readonly name: string }
  | { readonly kind: 'number'; readonly text: string }
  | { readonly kind: 'text'; readonly text: string }
  | { readonly kind: 'cast'; readonly type: string; readonly operand: SqlNode }
  | { readonly kind: 'call'; readonly name: string; readonly operands: readonly SqlNode[] }

const TOKEN =
  /'(?:[^']|'')*'|"(?:[^"]|"")*"|::[a-z]+(?: varying| precision)?|\d+(?:\.\d+)?|[\w$]+|[-+*/<>=|!~^%&#@?]+|\S/gu
const OPERATOR = /^(?:[-+*/]|\|\||[<>]=?|AND)$/
const NUMBER = /^-?\d+(?:\.\d+)?$/
const NUMBER_TYPE = /^(?:smallint|integer|bigint|numeric)$/

const unquoted = (token: string): string => token.slice(1, -1).replaceAll(token[0]!.repeat(2), token[0]!)

/**
 * Parses simple arithmetic, comparisons and calls, or gives undefined. It reads only what PostgreSQL itself prints,
 * which puts every operation in parentheses, so there is no precedence to know.
 */
export function parseSql(sql: string): SqlNode | undefined {
  const tokens = [...(sql.match(TOKEN) ?? [])]
  let isUnderstood = true
  const skip = (token: string): boolean => tokens[0] === token && tokens.shift() !== undefined
  const closed = (node: SqlNode): SqlNode => ((isUnderstood &&= skip(')')), node)

  function primary(): SqlNode {
    const token = tokens.shift() ?? ''
    if (token === '(') return closed(expression())
    if (token === '-') return { kind: 'call', name: '-', operands: [operand()] }
    if (token[0] === "'") return { kind: 'text', text: unquoted(token) }
    if (token[0] === '"') return { kind: 'column', name: unquoted(token) }
    if (NUMBER.test(token)) return { kind: 'number', text: token }
    if (skip('(')) {
      const operands = [expression()]
      while (skip(',')) operands.push(expression())
      return closed({ kind: 'call', name: token.toLowerCase(), operands })
    }
    // Keywords are in capitals, and a column that is named like one is in quotes.
    isUnderstood &&= /^[a-z_]/.test(token) && token !== 'true' && token !== 'false'
    return { kind: 'column', name: token }
  }

  function operand(): SqlNode {
    let node = primary()
    while (tokens[0]?.startsWith('::')) {
      const type = tokens.shift()!.slice(2)
      // A negative or a long number is printed as text with a cast.
      if (node.kind === 'text' && NUMBER_TYPE.test(type) && NUMBER.test(node.text))
        node = { kind: 'number', text: node.text }
      node = { kind: 'cast', type, operand: node }
    }
    return node
  }

  function expression(): SqlNode {
    let node = operand()
    while (OPERATOR.test(tokens[0] ?? ''))
      node = { kind: 'call', name: tokens.shift()!, operands: [node, operand()] }
    return node
  }

  const root = expression()
  return isUnderstood && tokens.length === 0 ? root : undefined
}
