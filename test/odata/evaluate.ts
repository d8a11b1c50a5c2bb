// `$filter` by the rules of OData's URL Conventions. It shares no code with the transport.

const TOKEN = /[\w.]*'(?:[^']|'')*'|[(),]|[^\s(),]+/g
const LEVELS = [
  ['or'],
  ['and'],
  ['eq', 'ne'],
  ['lt', 'le', 'gt', 'ge'],
  ['add', 'sub'],
  ['mul', 'div', 'mod'],
]

const orNull =
  (apply) =>
  (...values) =>
    values.includes(null) ? null : apply(...values)
const ordering = (holds, ofNulls) => (a, b) => (a === null || b === null ? a === b && ofNulls : holds(a, b))

const OPERATIONS = {
  or: (a, b) => a || b || (a === null || b === null ? null : false),
  and: (a, b) => (a === false || b === false ? false : a && b),
  eq: (a, b) => a === b,
  ne: (a, b) => a !== b,
  lt: ordering((a, b) => a < b, false),
  le: ordering((a, b) => a <= b, true),
  gt: ordering((a, b) => a > b, false),
  ge: ordering((a, b) => a >= b, true),
  add: orNull((a, b) => a + b),
  sub: orNull((a, b) => a - b),
  mul: orNull((a, b) => a * b),
  div: orNull((a, b) => a / b),
  mod: orNull((a, b) => a % b),
  not: orNull((a) => !a),
  tolower: orNull((a) => a.toLowerCase()),
  trim: orNull((a) => a.trim()),
  length: orNull((a) => a.length),
  concat: orNull((a, b) => a + b),
  contains: orNull((a, b) => a.includes(b)),
  startswith: orNull((a, b) => a.startsWith(b)),
  endswith: orNull((a, b) => a.endsWith(b)),
}

/** The value of an expression, where `read` gives that of a path. */
export function evaluate(text: string, read: (path: string) => unknown = () => undefined) {
  const tokens: string[] = text.match(TOKEN) ?? []
  const list = () => {
    const values = []
    while (tokens.shift() !== ')') values.push(level(0))
    return values
  }
  const primary = () => {
    if (tokens[0] === '(') return list()[0]
    const token = tokens.shift()!
    if (tokens[0] === '(') return OPERATIONS[token](...list())
    if (token.endsWith("'")) return token.slice(token.indexOf("'") + 1, -1).replaceAll("''", "'")
    if (/^\d{4}-\d\d-\d\d$/.test(token)) return token
    const value = /^(-?\d|true$|false$|null$)/.test(token) ? JSON.parse(token) : read(token)
    if (value === undefined) throw new Error(`There is no property ${token}.`)
    return value
  }
  const level = (depth: number) => {
    if (depth === LEVELS.length) return primary()
    let value = level(depth + 1)
    while (LEVELS[depth]!.includes(tokens[0]!)) value = OPERATIONS[tokens.shift()!](value, level(depth + 1))
    return value
  }
  const value = level(0)
  if (tokens.length > 0) throw new Error(`${tokens[0]} is not expected in ${text}.`)
  return value
}
