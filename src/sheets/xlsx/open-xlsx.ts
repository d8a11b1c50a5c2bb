import { FileError } from '../phrases.js'
import { isZip, refuseOldWorkbook } from '../file-kind.js'
import { limitError, type Sheet } from '../sheet.js'
import { runNow, type Steps } from '../steps.js'
import { decodeCellText } from './cell-text.js'
import { meaningOf, type NumberMeaning } from './number-formats.js'
import { isStringText, readPart } from './read-part.js'
import { readSheet } from './read-rows.js'
import { ZipArchive } from './zip-archive.js'

const MAX_SHEETS = 1000

interface Link {
  readonly id: string | undefined
  /** The last word of its type, such as `worksheet`. */
  readonly kind: string | undefined
  readonly path: string
}

function linksOf(archive: ZipArchive, part: string): Link[] {
  const folder = part.slice(0, part.lastIndexOf('/') + 1)
  const path = `${folder}_rels/${part.slice(folder.length)}.rels`
  const links: Link[] = []
  if (!archive.has(path)) return links
  runNow(
    readPart(archive, path, {
      open(name, { Id: id, Type: type, Target: target }) {
        if (name !== 'Relationship' || target === undefined) return
        const full = target.startsWith('/') ? target : folder + target
        links.push({
          id,
          kind: type?.split('/').at(-1),
          path: full.replace(/^[^/]+\/\.\.\//, '').replace(/^\//, ''),
        })
      },
    }),
  )
  return links
}

function* readStrings(archive: ZipArchive, path: string | undefined): Steps<string[]> {
  const strings: string[] = []
  let current = ''
  if (path === undefined || !archive.has(path)) return strings
  yield* readPart(archive, path, {
    open(name) {
      if (name === 'si') current = ''
    },
    text(text, element, open) {
      if (isStringText(element, open)) current += text
    },
    close(name) {
      if (name === 'si') strings.push(decodeCellText(current))
    },
  })
  return strings
}

function readMeanings(archive: ZipArchive, path: string | undefined): NumberMeaning[] {
  const codes = new Map<number, string | undefined>()
  const ids: number[] = []
  if (path === undefined || !archive.has(path)) return []
  runNow(
    readPart(archive, path, {
      open(name, { numFmtId = '0', formatCode }, parent) {
        if (name === 'numFmt' && parent === 'numFmts') codes.set(Number(numFmtId), formatCode)
        else if (name === 'xf' && parent === 'cellXfs') ids.push(Number(numFmtId))
      },
    }),
  )
  return ids.map((id) => meaningOf(id, codes.get(id)))
}

function readSheetList(archive: ZipArchive, path: string) {
  const listed: { name: string; id: string | undefined; isHidden: boolean }[] = []
  const flags = { is1904: false, asksToCalculate: false }
  const isSet = (flag: string | undefined): boolean => flag === '1' || flag === 'true'
  runNow(
    readPart(archive, path, {
      open(element, attributes, parent) {
        const { name = '', state = 'visible', date1904 } = attributes
        if (element === 'workbookPr' && parent === 'workbook') flags.is1904 = isSet(date1904)
        if (element === 'calcPr') flags.asksToCalculate = isSet(attributes.fullCalcOnLoad)
        if (element !== 'sheet') return
        const id = Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1]
        listed.push({ name: decodeCellText(name), id, isHidden: state !== 'visible' })
      },
    }),
  )
  return { listed, flags }
}

/**
 * The sheets of a workbook. They are read from their XML, because the number format is what tells a date from a
 * number and keeps the zeros of 00123, and because an error cell must not pass for an empty one.
 */
export function* openXlsx(bytes: Uint8Array, trim: boolean): Steps<Sheet[]> {
  refuseOldWorkbook(bytes)
  const archive = isZip(bytes) ? new ZipArchive(bytes) : undefined
  const book = archive && linksOf(archive, '').find(({ kind }) => kind === 'officeDocument')?.path
  const links = book?.endsWith('.xml') ? linksOf(archive!, book) : []
  const worksheets = new Map(
    links.filter(({ kind }) => kind === 'worksheet').map(({ id, path }) => [id, path]),
  )
  if (!archive || !book || worksheets.size === 0) {
    throw new FileError(
      'Format',
      `This is ${bytes.length === 0 ? 'an empty file, ' : ''}not an xlsx workbook. Save it as .xlsx or CSV.`,
      (say) => say.notSpreadsheet,
    )
  }
  const pathOf = (wanted: string): string | undefined => links.find(({ kind }) => kind === wanted)?.path
  const { listed, flags } = readSheetList(archive, book)
  const strings = yield* readStrings(archive, pathOf('sharedStrings'))
  const parts = { archive, strings, meanings: readMeanings(archive, pathOf('styles')), ...flags, trim }
  if (listed.length > MAX_SHEETS) throw limitError(`The workbook has more than ${MAX_SHEETS} sheets`)
  return listed.flatMap(({ name, id, isHidden }): Sheet[] => {
    const path = worksheets.get(id)
    if (path === undefined) return []
    return [{ name, isHidden, kind: 'workbook', warnings: [], ...readSheet(parts, path) }]
  })
}
