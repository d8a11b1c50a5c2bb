import { Warnings } from '../problems.js'
import { textOf, type XmlInput } from './input.js'
import { parse } from './parse.js'
import { TreeBuilder, type XmlNode } from './tree.js'

/** The trees of a document's elements of one name. The rest of it is not kept. */
export function readTree(
  input: XmlInput,
  encoding: string | undefined,
  wanted: { namespace: string; name: string },
): XmlNode[] {
  const text = textOf(input, encoding, new Warnings())
  const tree = new TreeBuilder()
  if (!text.includes(wanted.namespace)) return []
  parse(text, {
    open(element) {
      if (tree.isOpen || (element.name === wanted.name && element.namespace === wanted.namespace))
        tree.open(element)
    },
    text: (part) => tree.isOpen && tree.text(part),
    close: () => tree.close(),
  })
  return tree.roots
}
