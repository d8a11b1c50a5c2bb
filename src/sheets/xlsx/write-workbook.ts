import { Zip, ZipDeflate } from 'fflate'
import type { OutputTable } from '../export/export-table.js'
import { type Steps, within } from '../steps.js'
import { CellStyles, type CurrencyOptions } from './cell-styles.js'
import { encodeCellText } from './cell-text.js'
import { checkFits, sheetXml } from './sheet-xml.js'

const SCHEMAS = 'http://schemas.openxmlformats.org'
const MAIN = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`
const LINKS = `${SCHEMAS}/officeDocument/2006/relationships`
const CONTENT = 'application/vnd.openxmlformats-officedocument.spreadsheetml'
const MAX_NAME = 31
const PIECE_LENGTH = 200_000

/** Names as Excel allows them: short, distinct in any case, and without some punctuation. */
function sheetNames(tables: readonly OutputTable[]): string[] {
  const taken = new Set(['history'])
  return tables.map((table) => {
    const base = table.name.replace(/[\\/?*:[\]\p{Cc}]/gu, '_')
    for (let count = 1; ; count++) {
      const suffix = count > 1 ? ` (${count})` : ''
      const name =
        (base.slice(0, MAX_NAME - suffix.length).replace(/^'|'$|\p{Cs}/gu, '_') || 'Sheet') + suffix
      if (taken.has(name.toLowerCase())) continue
      taken.add(name.toLowerCase())
      return name
    }
  })
}

class Package {
  private readonly chunks: Uint8Array[] = []
  private readonly zip = new Zip((error, chunk) => {
    if (error) throw error
    this.chunks.push(chunk)
  });

  /** Adds an XML part, pausing with the number of pieces that it has taken so far. */
  *add(path: string, root: string, attributes: string, pieces: Iterable<string>): Steps<void> {
    const file = new ZipDeflate(path, { level: 3 })
    // With a fixed time, the same rows give the same bytes.
    file.mtime = new Date(2000, 0, 1)
    this.zip.add(file)
    const encoder = new TextEncoder()
    let text = `<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n<${root} ${attributes}>`
    let count = 0
    for (const piece of pieces) {
      text += piece
      count++
      if (text.length < PIECE_LENGTH) continue
      file.push(encoder.encode(text))
      text = ''
      yield count
    }
    file.push(encoder.encode(`${text}</${root}>`), true)
  }

  addLinks(path: string, links: readonly (readonly [kind: string, target: string])[]): Steps<void> {
    const items = links.map(
      ([kind, target], i) => `<Relationship Id="rId${i + 1}" Type="${LINKS}/${kind}" Target="${target}"/>`,
    )
    return this.add(path, 'Relationships', `xmlns="${SCHEMAS}/package/2006/relationships"`, items)
  }

  finish(): Uint8Array<ArrayBuffer> {
    this.zip.end()
    const bytes = new Uint8Array(this.chunks.reduce((sum, { length }) => sum + length, 0))
    let at = 0
    for (const chunk of this.chunks) {
      bytes.set(chunk, at)
      at += chunk.length
    }
    return bytes
  }
}

function* addOutline(files: Package, tables: readonly OutputTable[]): Steps<void> {
  const parts = [
    ...tables.map((_, i) => ['worksheet', `worksheets/sheet${i + 1}.xml`] as const),
    ['styles', 'styles.xml'] as const,
  ]
  yield* files.add('[Content_Types].xml', 'Types', `xmlns="${SCHEMAS}/package/2006/content-types"`, [
    '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>',
    '<Default Extension="xml" ContentType="application/xml"/>',
    ...[['sheet.main', 'workbook.xml'], ...parts].map(
      ([kind, path]) => `<Override PartName="/xl/${path}" ContentType="${CONTENT}.${kind}+xml"/>`,
    ),
  ])
  yield* files.addLinks('_rels/.rels', [['officeDocument', 'xl/workbook.xml']])
  yield* files.addLinks('xl/_rels/workbook.xml.rels', parts)
  yield* files.add('xl/workbook.xml', 'workbook', `${MAIN} xmlns:r="${LINKS}"`, [
    '<bookViews><workbookView/></bookViews><sheets>',
    ...sheetNames(tables).map(
      (name, i) => `<sheet name="${encodeCellText(name)}" sheetId="${i + 1}" r:id="rId${i + 1}"/>`,
    ),
    '</sheets>',
  ])
}

/** Packs each sheet as it is written, so that its XML is never all in memory. */
export function* writeWorkbook(
  tables: readonly OutputTable[],
  options: CurrencyOptions,
): Steps<Uint8Array<ArrayBuffer>> {
  tables.forEach(checkFits)
  const files = new Package()
  const styles = new CellStyles(options)
  const total = tables.reduce((sum, { count }) => sum + count, 1)
  yield* within(0, 0, addOutline(files, tables))
  let before = 0
  for (const [i, table] of tables.entries()) {
    for (const rows of files.add(
      `xl/worksheets/sheet${i + 1}.xml`,
      'worksheet',
      MAIN,
      sheetXml(table, styles),
    )) {
      yield (before + Math.min(rows, table.count)) / total
    }
    before += table.count
  }
  yield* within(1, 1, files.add('xl/styles.xml', 'styleSheet', MAIN, [styles.toXml()]))
  return files.finish()
}
