/** Attributes by name. One that is undefined is left out. */
export type Attributes = Record<string, string | number | boolean | undefined>

export const DECLARATION = '<?xml version="1.0" standalone="yes"?>'

const NAMED: Readonly<Record<string, string>> = { '<': '&lt;', '>': '&gt;', '&': '&amp;', '"': '&quot;' }
// Line ends and tabs are escaped wherever a standard parser would normalise them.
const IN_TEXT = /[<>&]|[^\t\n -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu
const IN_ATTRIBUTE = /[<>&"]|[^ -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu

const reference = (character: string): string =>
  NAMED[character] ?? `&#x${character.charCodeAt(0).toString(16).toUpperCase()};`

const escapeText = (text: string): string => text.replace(IN_TEXT, reference)

function startOf(name: string, attributes: Attributes): string {
  let tag = `<${name}`
  for (const key in attributes) {
    const value = attributes[key]
    if (value !== undefined) tag += ` ${key}="${String(value).replace(IN_ATTRIBUTE, reference)}"`
  }
  return tag
}

/** Writes indented XML. */
export class Markup {
  private readonly pages: string[] = []
  private lines: string[] = []
  private indent = ''
  private written = 0

  get depth(): number {
    return this.indent.length / 2
  }

  /** An element with whatever `content` writes inside it. */
  element(name: string, attributes: Attributes = {}, content?: () => void): void {
    const start = this.indent + startOf(name, attributes)
    this.add(`${start}>`)
    const { written, indent } = this
    this.indent += '  '
    content?.()
    this.indent = indent
    if (this.written === written) this.lines[this.lines.length - 1] = `${start} />`
    else this.add(`${indent}</${name}>`)
  }

  /** An element that holds only text. */
  leaf(name: string, attributes: Attributes, text: string): void {
    const start = this.indent + startOf(name, attributes)
    if (text === '') return this.add(`${start} />`)
    const space = text.trim() === '' ? ' xml:space="preserve"' : ''
    this.add(`${start}${space}>${escapeText(text)}</${name}>`)
  }

  /** An element whose text is there, and empty. */
  emptyText(name: string, attributes: Attributes): void {
    this.add(`${this.indent}${startOf(name, attributes)}><![CDATA[]]></${name}>`)
  }

  toString(): string {
    return [...this.pages, ...this.lines].join('\n')
  }

  private add(line: string): void {
    // Joined lines take a fraction of the memory of their pieces.
    if (this.lines.length === 4096) {
      this.pages.push(this.lines.join('\n'))
      this.lines = []
    }
    this.lines.push(line)
    this.written++
  }
}
