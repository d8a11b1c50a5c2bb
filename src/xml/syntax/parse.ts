import { SaxesParser } from 'saxes'
import { MAX_DEPTH } from '../limits.js'
import { type Place, XmlError } from '../problems.js'
import { XML } from './names.js'

export interface XmlName {
  /** The local name. */
  readonly name: string
  readonly namespace: string
  readonly prefix: string
}

export interface XmlAttribute extends XmlName {
  readonly value: string
}

/** What an element inherits. */
export interface Scope {
  readonly parent?: Scope
  readonly prefixes: ReadonlyMap<string, string>
  readonly preservesSpace: boolean
}

/** A start tag. Its attributes leave out namespace declarations. */
export interface XmlElement extends XmlName, Place {
  readonly attributes: readonly XmlAttribute[]
  readonly scope: Scope
}

export interface XmlHandler {
  open(element: XmlElement): void
  /** Text that is only white space comes only under `xml:space="preserve"`. */
  text(text: string): void
  close(): void
  /** A comment or a processing instruction. */
  aside?(): void
  /** Ends the parse early. */
  readonly done?: boolean
}

const CHUNK = 1 << 16
const NO_ATTRIBUTES: readonly XmlAttribute[] = []
const NAMED: Readonly<Record<string, string>> = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" }
const REFERENCE = /&(?:(lt|gt|amp|quot|apos);|#(\d+);|#x([\da-fA-F]+);)?/g
const NOT_SPACE = /[^ \t\r\n]/

export function resolvePrefix(scope: Scope | undefined, prefix: string): string | undefined {
  for (; scope; scope = scope.parent) {
    const namespace = scope.prefixes.get(prefix)
    if (namespace !== undefined) return namespace
  }
  return undefined
}

export function attributeOf(element: XmlElement, name: string, namespace = ''): string | undefined {
  for (const found of element.attributes)
    if (found.name === name && found.namespace === namespace) return found.value
  return undefined
}

/** Streams a document to `handler`. A `fragment` may have any number of root elements. */
export function parse(source: string, handler: XmlHandler, fragment = false): void {
  new Reader(source, handler, fragment).run()
}

/**
 * Makes saxes read as .NET's XmlTextReader does, which keeps CR LF in text, keeps tabs and line breaks in
 * attributes, and takes references to control characters. Such values are read again from the source.
 */
class Reader {
  private readonly parser: SaxesParser<{ fragment: boolean }>
  private readonly scopes: Scope[] = [
    {
      prefixes: new Map([
        ['', ''],
        ['xml', XML],
      ]),
      preservesSpace: false,
    },
  ]
  private attributes: { name: string; value: string }[] = []
  /** Where the last piece of markup ended. */
  private mark = 0
  private mustReread = false
  private lastClosed = ''

  constructor(
    private readonly source: string,
    private readonly handler: XmlHandler,
    fragment: boolean,
  ) {
    this.parser = new SaxesParser({ fragment })
  }

  run(): void {
    const { parser, source, handler } = this
    parser.on('error', (error) => this.fault(error))
    parser.on('attribute', (attribute) => this.attribute(attribute))
    parser.on('opentag', ({ name }) => this.open(name))
    parser.on('text', (text) => this.text(text))
    parser.on('cdata', () => {
      if (this.scopes.length === 1) return
      handler.text(source.slice(this.afterAsides() + '<![CDATA['.length, parser.position - ']]>'.length))
      this.mark = parser.position
    })
    parser.on('closetag', ({ name }) => {
      this.mark = parser.position
      this.lastClosed = name
      this.scopes.pop()
      handler.close()
    })
    // The document goes in by pieces, so that a handler can stop early.
    for (let at = 0; at < source.length && !handler.done; at += CHUNK)
      parser.write(source.slice(at, at + CHUNK))
    if (!handler.done) parser.close()
  }

  private get place(): Place {
    return { line: this.parser.line, position: Math.max(1, this.parser.column) }
  }

  private placeAt(offset: number): Place {
    let line = 1
    let start = 0
    for (let end; (end = this.source.indexOf('\n', start)) >= 0 && end < offset; start = end + 1) line++
    return { line, position: offset - start + 1 }
  }

  private fault(error: Error): void {
    if (this.handler.done) return
    let reason = error.message.replace(/^\d+:\d+: /, '')
    if (reason === 'malformed character entity.') return void (this.mustReread = true)
    // saxes reads on from a stray & to the next semicolon, however far that is.
    if (/entity|unclosed tag/.test(reason)) {
      const start = this.afterAsides()
      if (!this.source.startsWith('<!', start)) this.unescape(start, this.parser.position)
    }
    if (reason === 'unexpected close tag.') reason = `this end tag does not match <${this.lastClosed}>.`
    throw new XmlError('Xml', `The XML is not well formed: ${reason}`, this.place)
  }

  private unescape(start: number, end: number): string {
    return this.source
      .slice(start, end)
      .replace(REFERENCE, (_, name?: string, decimal?: string, hex?: string, at = 0) => {
        if (name) return NAMED[name]!
        const code = decimal ? Number(decimal) : parseInt(hex ?? '', 16)
        if (code <= 0x10ffff) return String.fromCodePoint(code)
        const message = `This & starts no character reference. Write it as &amp;, since entities are never expanded.`
        throw new XmlError('Xml', message, this.placeAt(start + (at as number)))
      })
  }

  /** Where the text starts that follows the last tag and any comments and processing instructions. */
  private afterAsides(): number {
    const { source } = this
    let at = this.mark
    while (source[at] === '<') {
      const closer = source.startsWith('<!--', at) ? '-->' : source[at + 1] === '?' ? '?>' : ''
      const end = closer ? source.indexOf(closer, at + (closer === '-->' ? 4 : 2)) : -1
      if (end < 0) break
      at = end + closer.length
    }
    return at
  }

  private text(text: string): void {
    const start = this.afterAsides()
    const end = this.parser.position - 1
    if (start > this.mark) this.handler.aside?.()
    this.mark = end
    if (this.scopes.length === 1) return
    if (!NOT_SPACE.test(text) && !this.scopes.at(-1)!.preservesSpace) {
      // .NET takes a decimal character reference as text, even to a space.
      if (text.length === end - start || !/&#\d/.test(this.source.slice(start, end))) return
    }
    const changed = this.mustReread || text.includes('\n')
    this.mustReread = false
    this.handler.text(changed ? this.unescape(start, end) : text)
  }

  private attribute({ name, value }: { name: string; value: string }): void {
    if (this.mustReread || value.includes(' ')) {
      const end = this.parser.position - 1
      value = this.unescape(this.source.lastIndexOf(this.source[end]!, end - 1) + 1, end)
      this.mustReread = false
    }
    this.attributes.push({ name, value })
  }

  private open(tag: string): void {
    const { parser, scopes } = this
    if (scopes.length > MAX_DEPTH) {
      throw new XmlError('Xml', `Elements nest more than ${MAX_DEPTH} deep, which is the limit.`, this.place)
    }
    this.mark = parser.position
    let scope = scopes[scopes.length - 1]!
    let attributes = NO_ATTRIBUTES
    if (this.attributes.length > 0) {
      const own = this.attributes.filter(({ name }) => name !== 'xmlns' && !name.startsWith('xmlns:'))
      scope = this.scopeWithin(scope, own.length < this.attributes.length)
      attributes = own.map(({ name, value }) => {
        const colon = name.indexOf(':')
        if (colon < 0) return { name, namespace: '', prefix: '', value }
        const prefix = name.slice(0, colon)
        return { name: name.slice(colon + 1), namespace: this.namespace(scope, prefix), prefix, value }
      })
      this.attributes = []
    }
    scopes.push(scope)
    const colon = tag.indexOf(':')
    const prefix = colon < 0 ? '' : tag.slice(0, colon)
    const name = colon < 0 ? tag : tag.slice(colon + 1)
    const namespace = this.namespace(scope, prefix)
    this.handler.open({
      name,
      namespace,
      prefix,
      attributes,
      scope,
      line: parser.line,
      position: parser.column,
    })
  }

  private scopeWithin(parent: Scope, declares: boolean): Scope {
    const space = this.attributes.find(({ name }) => name === 'xml:space')
    if (!declares && !space) return parent
    const prefixes = new Map<string, string>()
    for (const { name, value } of this.attributes) {
      if (name === 'xmlns' || name.startsWith('xmlns:')) prefixes.set(name.slice(6), value)
    }
    return { parent, prefixes, preservesSpace: space ? space.value === 'preserve' : parent.preservesSpace }
  }

  private namespace(scope: Scope, prefix: string): string {
    const namespace = resolvePrefix(scope, prefix)
    if (namespace !== undefined) return namespace
    throw new XmlError('Xml', `The prefix '${prefix}' is not declared. Add xmlns:${prefix}.`, this.place)
  }
}
