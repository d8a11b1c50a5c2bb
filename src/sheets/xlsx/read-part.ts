import { SaxesParser } from 'saxes'
import type { Steps } from '../steps.js'
import { damaged, type ZipArchive } from './zip-archive.js'

export type Attributes = Readonly<Record<string, string | undefined>>

/** Hears a part's elements by their local names, since writers choose their own prefixes. */
export interface PartListener {
  open(name: string, attributes: Attributes, parent: string | undefined): void
  text?(text: string, element: string | undefined, path: readonly string[]): void
  close?(name: string): void
}

const MAX_DEPTH = 100

/** Parses one XML part of a workbook, pausing after each piece. */
export function* readPart(archive: ZipArchive, path: string, listener: PartListener): Steps<void> {
  const parser = new SaxesParser({ fileName: path, xmlns: false })
  const open: string[] = []
  const onText = (text: string): void => listener.text?.(text, open.at(-1), open)
  parser.on('error', (error) => {
    throw damaged(error.message.replace(/\.$/, ''), error)
  })
  parser.on('opentag', ({ name, attributes }) => {
    const local = name.slice(name.indexOf(':') + 1)
    listener.open(local, attributes, open.at(-1))
    if (open.push(local) > MAX_DEPTH) throw damaged(`${path} nests more than ${MAX_DEPTH} levels deep`)
  })
  parser.on('closetag', () => {
    const name = open.pop()!
    listener.close?.(name)
  })
  parser.on('text', onText)
  parser.on('cdata', onText)
  for (const [text, progress] of archive.text(path)) {
    parser.write(text)
    yield progress
  }
  parser.close()
}

/** Whether text belongs to a string, and not to the phonetic guide that Japanese Excel keeps beside it. */
export function isStringText(element: string | undefined, path: readonly string[]): boolean {
  return element === 't' && path.at(-2) !== 'rPh'
}
