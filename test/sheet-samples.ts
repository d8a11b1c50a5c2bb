import { strToU8, zipSync } from 'fflate'
import { DataTable } from 'rowbind'
import { ImportError, readCsv } from 'rowbind/sheets'

export const products = () =>
  new DataTable('Products', {
    columns: {
      ProductID: { type: 'int32' },
      Name: { type: 'string', allowNull: false, maxLength: 30, caption: 'Product name' },
      Code: { type: 'string' },
      UnitPrice: { type: 'decimal' },
      Since: { type: 'date' },
      Active: { type: 'boolean' },
    },
    primaryKey: ['ProductID'],
  })

export const valuesOf = (table) =>
  table.select('true').map((row) => table.columns.map((column) => row.get(column)))

/** The values that a column of one type gets from these cells, in a file with semicolons unless told otherwise. */
export function readColumn(type, cells, { delimiter = ';', ...options } = {}) {
  const table = new DataTable('T', { columns: { N: { type: 'string' }, V: { type } } })
  readCsv(table, [`N${delimiter}V`, ...cells.map((cell) => `x${delimiter}"${cell}"`)].join('\n'), options)
  return valuesOf(table).map(([, value]) => value)
}

export function issuesOf(action) {
  try {
    action()
  } catch (error) {
    if (error instanceof ImportError) return error.issues
    throw error
  }
  throw new Error('The import was accepted.')
}

/** A sample with a few bytes changed, dropped, repeated or cut off. `next` gives seeded numbers below its argument. */
export function mutate(sample, next) {
  const bytes = [...sample]
  const special = [...strToU8('",;\t\r\n<>/&=0-9.e\0')]
  for (let count = 1 + next(4); count > 0; count--) {
    const at = next(bytes.length + 1)
    const kind = next(9)
    if (kind < 2) bytes[at] = next(256)
    else if (kind < 5) bytes.splice(at, next(2), special[next(special.length)])
    else if (kind < 7) bytes.splice(at, next(12))
    else if (kind < 8) bytes.splice(at, 0, ...bytes.slice(next(bytes.length + 1)).slice(0, 30))
    else bytes.length = at
  }
  return Uint8Array.from(bytes)
}

export function seeded(seed) {
  let state = seed
  return (below) => Math.floor(((state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32) * below)
}

const LINKS = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships'
const links = (items) =>
  `<Relationships>${items.map(([kind, target], i) => `<Relationship Id="r${i}" Type="${LINKS}/${kind}" Target="${target}"/>`).join('')}</Relationships>`

/** A cell is text, a number, or `{ xml }` with its attributes and content. Style n has the nth of `formats`. */
export function workbookParts(sheets, { formats = [], strings = [], date1904 = false } = {}) {
  const cell = (value) => {
    if (value === null) return '<c/>'
    if (typeof value === 'object') return `<c ${value.xml}</c>`
    return typeof value === 'number'
      ? `<c><v>${value}</v></c>`
      : `<c t="inlineStr"><is><t>${value}</t></is></c>`
  }
  const names = Object.keys(sheets)
  const state = (name) => (name.startsWith('hidden') ? 'hidden' : 'visible')
  return {
    '_rels/.rels': links([['officeDocument', 'xl/workbook.xml']]),
    'xl/workbook.xml': `<workbook xmlns:r="${LINKS}"><workbookPr date1904="${Number(date1904)}"/><sheets>${names.map((name, i) => `<sheet name="${name}" state="${state(name)}" r:id="r${i}"/>`).join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': links([
      ...names.map((_, i) => ['worksheet', `/xl/sheet${i}.xml`]),
      ['styles', 'styles.xml'],
      ['sharedStrings', 'strings.xml'],
    ]),
    'xl/strings.xml': `<sst>${strings.map((xml) => `<si>${xml}</si>`).join('')}</sst>`,
    'xl/styles.xml': `<styleSheet><numFmts>${formats.map((code, i) => `<numFmt numFmtId="${170 + i}" formatCode="${code}"/>`).join('')}</numFmts><cellXfs><xf/>${formats.map((code, i) => `<xf numFmtId="${typeof code === 'number' ? code : 170 + i}"/>`).join('')}</cellXfs></styleSheet>`,
    ...Object.fromEntries(
      names.map((name, i) => [
        `xl/sheet${i}.xml`,
        `<worksheet><sheetData>${sheets[name].map((row) => `<row>${row.map(cell).join('')}</row>`).join('')}</sheetData></worksheet>`,
      ]),
    ),
  }
}

export const zipOf = (parts) =>
  zipSync(
    Object.fromEntries(
      Object.entries(parts).map(([path, part]) => [path, typeof part === 'string' ? strToU8(part) : part]),
    ),
  )

export const workbook = (sheets, options) => zipOf(workbookParts(sheets, options))

export const styled = (style, value) => ({ xml: `s="${style}"><v>${value}</v>` })
