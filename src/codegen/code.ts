// Every piece of a user's text reaches generated code through this file, as a literal or a made-up identifier.

const WIDTH = 100
const INDENT = '  '
const PLAIN_NAME = /^[\p{L}_$][\p{L}\p{Nd}_$]*$/u
/** Letters that are newer than some compilers, or that show as nothing. */
const UNSAFE_LETTER =
  /[^\0-\u024f\u0386-\u052f\u05d0-\u05ea\u0621-\u064a\u1e00-\u1eff\u3041-\u3096\u30a1-\u30fc\u4e00-\u9fa5\uac00-\ud7a3]/u
const ESCAPES: Readonly<Record<string, string>> = {
  "'": "\\'",
  '\\': '\\\\',
  '\n': '\\n',
  '\r': '\\r',
  '\t': '\\t',
}

const isIdentifier = (name: string): boolean => PLAIN_NAME.test(name) && !UNSAFE_LETTER.test(name)

/** A string literal on one line, in which nothing is invisible. */
export function quote(text: string): string {
  const escape = (character: string): string =>
    ESCAPES[character] ?? `\\u{${character.codePointAt(0)!.toString(16)}}`
  return `'${text.replace(/['\\\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/gu, escape)}'`
}

/** A property's name. Written plainly, `__proto__` would set the prototype and `constructor` would be a class's. */
export function propertyKey(name: string): string {
  if (name === '__proto__' || name === 'constructor') return `[${quote(name)}]`
  return isIdentifier(name) ? name : quote(name)
}

/** What follows an object to read one of its properties. */
export function member(name: string): string {
  return isIdentifier(name) ? `.${name}` : `[${quote(name)}]`
}

/** The value of a JSX attribute. */
export function attribute(text: string): string {
  return /^[\p{L}\p{N} _.-]*$/u.test(text) ? `"${text}"` : `{${quote(text)}}`
}

/** The content of a JSX element. */
export function jsxText(text: string): string {
  return /^[\p{L}\p{N}_]+(?: [\p{L}\p{N}_]+)*$/u.test(text) ? text : `{${quote(text)}}`
}

/** `order details` gives `OrderDetails`. */
export function pascalCase(name: string): string {
  const words = [...name].map((character) =>
    character !== '_' && isIdentifier(`a${character}`) ? character : ' ',
  )
  const joined = words
    .join('')
    .trim()
    .replace(/(?:^| +)(\S?)/g, (_, first: string) => first.toUpperCase())
  return isIdentifier(joined) ? joined : `Table${joined.replace(/\W/g, '')}`
}

/** Hands out names that differ from each other and from the reserved ones. */
export class Names {
  private readonly taken: Set<string>

  constructor(reserved: readonly string[]) {
    this.taken = new Set(reserved)
  }

  take(wanted: string): string {
    let name = wanted
    for (let count = 2; this.taken.has(name); count++) name = `${wanted}${count}`
    this.taken.add(name)
    return name
  }
}

/** Code that `literal` writes as it is. */
export class Verbatim {
  constructor(readonly code: string) {}
}

function primitive(value: unknown): string | undefined {
  if (value instanceof Verbatim) return value.code
  if (typeof value === 'string') return quote(value)
  if (typeof value === 'bigint') return `${value}n`
  if (value instanceof Uint8Array) return `Uint8Array.of(${value.join(', ')})`
  if (value instanceof Date) return `new Date(${value.getTime()})`
  if (typeof value === 'object' && value !== null) return undefined
  return Object.is(value, -0) ? '-0' : String(value)
}

/** An object, written with each property on a line of its own and in this order. */
export class Listing {
  constructor(readonly entries: readonly (readonly [name: string, value: unknown, comment?: string])[]) {}
}

/** The bar keeps a line from being read as a directive, such as `@ts-nocheck`. */
function commentLines(text: string | undefined, indent: string): string {
  const lines = text?.split(/\r\n|[\n\r\p{Zl}\p{Zp}]/u) ?? []
  return lines
    .map((line) => `${`// | ${line.replace(/[\p{Cc}\p{Cf}\p{Cs}]/gu, ' ')}`.trimEnd()}\n${indent}`)
    .join('')
}

/** A value as code, on one line where it fits after the `used` characters. Undefined properties are left out. */
export function literal(value: unknown, indent = '', used = 0): string {
  const simple = primitive(value)
  if (simple !== undefined) return simple
  const inner = indent + INDENT
  const isArray = Array.isArray(value)
  const entries: Listing['entries'] =
    value instanceof Listing ? value.entries : Object.entries(value as object)
  const items = entries
    .filter(([, item]) => isArray || item !== undefined)
    .map(([name, item, comment]) => {
      const key = isArray ? '' : `${propertyKey(name)}: `
      return commentLines(comment, inner) + key + literal(item, inner, key.length)
    })
  const [open, close] = isArray ? '[]' : '{}'
  if (items.length === 0) return `${open}${close}`
  const line = isArray ? `[${items.join(', ')}]` : `{ ${items.join(', ')} }`
  if (!(value instanceof Listing) && !line.includes('\n') && indent.length + used + line.length < WIDTH)
    return line
  return `${open}\n${items.map((item) => `${inner}${item},\n`).join('')}${indent}${close}`
}
