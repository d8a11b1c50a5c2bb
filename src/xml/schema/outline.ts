import { MAX_COLUMNS, MAX_DECLARATIONS } from '../limits.js'
import { DIFFGR, MSDATA, XML, XS, XSI } from '../syntax/names.js'
import type { XmlAttribute, XmlElement, XmlHandler, XmlName } from '../syntax/parse.js'
import { TypeGuess } from './infer-type.js'
import { schemaError } from './xsd-nodes.js'

/** All the elements that have one path in a document. */
export class Outline {
  readonly attributes = new Map<string, XmlName & { guess: TypeGuess }>()
  readonly children: Outline[] = []
  readonly byName = new Map<string, Outline>()
  readonly guess = new TypeGuess()
  hasText = false
  repeats = false
  nillable = false
  /** Its children have been seen out of order, after which ADO.NET only appends new ones. */
  unordered = false
  /** The number of the element that it was last seen in. */
  lastParent = -1

  constructor(readonly first: XmlElement) {}

  get isTable(): boolean {
    return this.repeats || this.attributes.size > 0 || this.children.length > 0
  }
}

/** Whether an attribute speaks to the reader, and holds no data. */
export function isDirective({ namespace, name }: XmlAttribute): boolean {
  return (
    namespace === XSI ||
    namespace === MSDATA ||
    namespace === DIFFGR ||
    (namespace === XML && name === 'space')
  )
}

const keyOf = ({ name, namespace }: XmlName): string => (namespace ? `${name} ${namespace}` : name)

/** Reduces a document to its outline, in memory that does not grow with its rows. */
export class OutlineBuilder implements XmlHandler {
  root: Outline | undefined
  private readonly path: { outline: Outline; number: number; last: number; text: string; nil: boolean }[] = []
  private skipped = 0
  private size = 0
  private elements = 0

  constructor(private readonly typed: boolean) {}

  open(element: XmlElement): void {
    if (this.skipped > 0 || (element.namespace === XS && element.name === 'schema'))
      return void this.skipped++
    const outline = this.path.length > 0 ? this.childFor(element) : (this.root = new Outline(element))
    let nil = false
    for (const attribute of element.attributes) {
      if (attribute.namespace === XSI && attribute.name === 'nil') nil = outline.nillable = true
      if (isDirective(attribute)) continue
      const key = keyOf(attribute)
      if (!outline.attributes.has(key)) outline.attributes.set(key, { ...attribute, guess: new TypeGuess() })
      if (this.typed) outline.attributes.get(key)!.guess.see(attribute.value)
    }
    this.path.push({ outline, number: this.elements++, last: -1, text: '', nil })
  }

  text(text: string): void {
    if (this.skipped > 0) return
    const frame = this.path.at(-1)!
    frame.outline.hasText = true
    if (this.typed) frame.text += text
  }

  close(): void {
    if (this.skipped > 0) return void this.skipped--
    const { outline, text, nil } = this.path.pop()!
    if (this.typed && !nil) outline.guess.see(text)
  }

  private childFor(element: XmlElement): Outline {
    const frame = this.path.at(-1)!
    const parent = frame.outline
    const { children } = parent
    let child = parent.byName.get(keyOf(element))
    if (!child) {
      if (++this.size > MAX_DECLARATIONS || children.length >= MAX_COLUMNS) {
        throw schemaError('The document has too many kinds of element to infer a schema from.', element)
      }
      parent.byName.set(keyOf(element), (child = new Outline(element)))
      frame.last = parent.unordered ? children.length : frame.last + 1
      children.splice(frame.last, 0, child)
      child.lastParent = frame.number
      return child
    }
    const index = children[frame.last + 1] === child ? frame.last + 1 : children.indexOf(child)
    if (child.lastParent === frame.number) child.repeats = true
    child.lastParent = frame.number
    if (index < frame.last) parent.unordered = true
    frame.last = index
    return child
  }
}
