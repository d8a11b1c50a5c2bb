import { RowbindError } from '../values/contract.js'
import { type Warnings, XmlError } from './problems.js'
import { DIFFGR, SOAP_11, SOAP_12, XS } from './syntax/names.js'
import { parse, type XmlElement, type XmlHandler } from './syntax/parse.js'
import { descendants, TreeBuilder, type XmlNode } from './syntax/tree.js'

/** What a document holds, as told by its start. */
export interface Survey {
  readonly root: XmlElement
  readonly schemas: readonly XmlNode[]
  /** The DiffGram, by its number among the document's elements. */
  readonly diffGram: number | undefined
  /** Whether the data set is one part of the document, as in a SOAP reply. */
  readonly embedded: boolean
}

const isSoap = ({ namespace }: XmlElement): boolean => namespace === SOAP_11 || namespace === SOAP_12
export const isSchema = ({ name, namespace }: XmlElement): boolean => name === 'schema' && namespace === XS
const isDiffGram = ({ name, namespace }: XmlElement): boolean => name === 'diffgram' && namespace === DIFFGR

/** Reads up to the first row. `holder` names the element that holds the data set, in a reply with several. */
export function survey(
  source: string,
  holder: string | undefined,
  fragment: boolean,
  warnings: Warnings,
): Survey {
  const surveyor = new Surveyor(holder, warnings)
  parse(source, surveyor, fragment)
  const { root, diffGram, embedded, tree } = surveyor
  if (!root) throw new XmlError('Xml', 'The document has no elements.', { line: 1, position: 1 })
  const fault = tree.roots.find((node) => !isSchema(node))
  if (fault) throw faultError(fault)
  if (embedded && diffGram === undefined && tree.roots.length === 0) {
    throw new XmlError('Xml', `There is no schema or DiffGram in <${holder ?? root.name}>.`, root)
  }
  return { root, schemas: tree.roots, diffGram, embedded }
}

/** The document itself is sound, so the error has no place in it. */
function faultError(fault: XmlNode): RowbindError {
  const reason = [...descendants(fault)].find(({ name }) => name === 'faultstring' || name === 'Text')
  // ASP.NET follows the message with a stack trace.
  const [message] = (reason?.text.trim() ?? 'it gave no reason.').split(/\r?\n\s+at /)
  return new RowbindError('Data', `The service answered with a fault: ${message}`)
}

class Surveyor implements XmlHandler {
  readonly tree = new TreeBuilder()
  root: XmlElement | undefined
  diffGram: number | undefined
  embedded = false
  done = false
  private readonly path: XmlElement[] = []
  private elements = 0
  private owner: XmlElement | undefined

  constructor(
    private readonly holder: string | undefined,
    private readonly warnings: Warnings,
  ) {}

  open(element: XmlElement): void {
    if (this.done) return
    const number = this.elements++
    if (this.tree.isOpen) return this.tree.open(element)
    if (!this.root) {
      this.root = element
      this.embedded = this.holder !== undefined || (isSoap(element) && element.name === 'Envelope')
    }
    if (this.embedded && isSoap(element) && element.name === 'Fault') return this.tree.open(element)
    if (!isSchema(element) && !isDiffGram(element)) this.done = !this.embedded && this.path.length > 0
    else if (this.isChosen(element)) {
      if (isSchema(element)) return this.tree.open(element)
      this.diffGram ??= number
      this.done = !this.embedded
    }
    this.path.push(element)
  }

  text(text: string): void {
    if (!this.done && this.tree.isOpen) this.tree.text(text)
  }

  close(): void {
    if (this.tree.isOpen) this.tree.close()
    else this.path.pop()
  }

  private isChosen(element: XmlElement): boolean {
    const parent = this.path.at(-1)
    if (!this.embedded) return true
    if (this.holder !== undefined && parent?.name !== this.holder) return false
    if ((this.owner ??= parent) === parent) return true
    if (isDiffGram(element)) {
      const message = `The data set in <${parent?.name}> was skipped. Name it in the element option to read it.`
      this.warnings.add('skippedData', message, element)
    }
    return false
  }
}
