import { SaxesParser } from 'saxes'

interface Tree {
  name: string
  attributes: Record<string, string>
  text: string
  children: Tree[]
}

/** A decimal has no trailing zeros in rowbind, where .NET keeps those that it read. */
const plain = (text: string): string => (/^-?\d+\.\d*0$/.test(text) ? text.replace(/\.?0+$/, '') : text)

/** A document without its schema, declaration, indentation, attribute order and prefixes. */
export function dataTree(xml: string): Tree {
  const path: Tree[] = [{ name: '', attributes: {}, text: '', children: [] }]
  const parser = new SaxesParser({ xmlns: true })
  parser.on('opentag', ({ uri, local, attributes }) => {
    const own = Object.values(attributes).filter(({ name }) => !/^xmlns(:|$)/.test(name))
    const node: Tree = {
      name: `{${uri}}${local}`,
      // A standard parser turns a raw tab in an attribute into a space, and keeps an escaped one.
      attributes: Object.fromEntries(
        own.map((a) => [`{${a.uri}}${a.local}`, plain(a.value.replaceAll('\t', ' '))]),
      ),
      text: '',
      children: [],
    }
    if (node.name !== '{http://www.w3.org/2001/XMLSchema}schema') path.at(-1)!.children.push(node)
    path.push(node)
  })
  parser.on('text', (text) => (path.at(-1)!.text += text))
  parser.on('closetag', () => {
    const node = path.pop()!
    node.text = node.children.length > 0 || node.text.trim() === '' ? node.text.trim() : plain(node.text)
  })
  parser.write(xml).close()
  return path[0]!.children[0]!
}
