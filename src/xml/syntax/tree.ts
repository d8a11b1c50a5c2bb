import type { XmlElement, XmlHandler } from './parse.js'

export interface XmlNode extends XmlElement {
  readonly children: XmlNode[]
  text: string
}

/** Builds the tree of a small part of a document, such as a schema. */
export class TreeBuilder implements XmlHandler {
  readonly roots: XmlNode[] = []
  private readonly path: XmlNode[] = []

  get isOpen(): boolean {
    return this.path.length > 0
  }

  open(element: XmlElement): void {
    const node = { ...element, children: [], text: '' }
    const siblings = this.path.at(-1)?.children ?? this.roots
    siblings.push(node)
    this.path.push(node)
  }

  text(text: string): void {
    this.path.at(-1)!.text += text
  }

  close(): void {
    this.path.pop()
  }
}

export function* descendants(node: XmlNode): Generator<XmlNode> {
  const pending = node.children.toReversed()
  for (let next; (next = pending.pop());) {
    yield next
    for (const child of next.children.toReversed()) pending.push(child)
  }
}
