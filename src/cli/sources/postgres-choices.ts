import type { CatalogColumn } from './postgres-catalog.js'

const CAST = String.raw`::(?:"(?:[^"]|"")*"|[a-z_\d .])+?(?:\([\d,]+\))?(?:\[\])?(?=\s*(?:[),\]=]|::|[A-Z]|$))`
const TOKEN = new RegExp(
  String.raw`(${CAST}|[\s()]+)|'((?:[^']|'')*)'|(-?\d+(?![\w.]))|"((?:[^"]|"")*)"|([\w$]+|\S)`,
  'gu',
)

/** With `c` for the column and `k` for a constant. */
const TEST = String.raw`c (?:IS NULL|= k|= ANY ARRAY \[ k(?: , k)* \])`
const LIST = new RegExp(`^CHECK ${TEST}(?: OR ${TEST})*(?: NOT VALID)?$`)

/** The constants of a check that only lists what a column may hold, as PostgreSQL writes one. */
export function listedBy(
  check: string,
  name: string,
  { category, typeName }: CatalogColumn,
): string[] | undefined {
  const isText = category === 'S' || category === 'E'
  if (!isText && !/^int\d$/.test(typeName)) return undefined
  const constants: string[] = []
  const shape = [...check.matchAll(TOKEN)].flatMap(([, ignored, text, number, quoted, word]) => {
    if (ignored) return []
    const constant = text?.replaceAll("''", "'") ?? (isText ? undefined : number)
    if (constant !== undefined) return (constants.push(constant), 'k')
    if ((quoted?.replaceAll('""', '"') ?? word) === name) return 'c'
    return word === undefined || /[a-z]/.test(word) ? '?' : word
  })
  return LIST.test(shape.join(' ')) && constants.length > 0 ? [...new Set(constants)] : undefined
}
