import type { DataColumn } from '../../data/contract.js'
import { RowbindError } from '../../values/contract.js'
import { type Executor, identifier, literal, once, parameter, run } from './statement.js'

/** What counts when two texts are compared. */
export type TextMode = 'exact' | 'caseSensitive' | 'ignoreCase'

/** The database's collations that stand for the schema's locale. */
export interface TextRules {
  readonly encoding: string
  readonly lowering: string
  readonly ordering: string
  /** Whether `ordering` is the locale's own order, and not just the nearest that the database has. */
  readonly ordersAsLocale: boolean
  readonly hasDotlessI: boolean
}

/** Languages that Unicode's root collation orders rightly. */
const ROOT_ORDERED = ['en', 'de', 'fr', 'ga', 'id', 'it', 'lb', 'ms', 'nl', 'pt', 'sw', 'xh', 'zu']

const range = (first: number, last: number): string[] =>
  Array.from({ length: last - first + 1 }, (_, i) => String.fromCharCode(first + i))

const WIDE = range(0xff01, 0xffee).filter((wide) => wide.normalize('NFKC') !== wide && wide !== '\uffe3')
const NARROWING = `${literal(WIDE.join(''))}, ${literal(WIDE.map((wide) => wide.normalize('NFKC')).join(''))}`
const TO_HIRAGANA = `'ς${range(0x30a1, 0x30f6).join('')}', 'σ${range(0x3041, 0x3096).join('')}'`

export async function loadTextRules(db: Executor, locale: string): Promise<TextRules> {
  const { language, baseName } = new Intl.Locale(locale || 'en-US')
  const wanted = [baseName, language, 'und'].map((name) => `${name}-x-icu`)
  const [{ encoding } = {}] = await run(db, `select current_setting('server_encoding') as encoding`)
  const rows = await run(
    db,
    `select collname::text as name from pg_collation where collname in (${wanted.map(parameter)})`,
  )
  const found = wanted.filter((name) => rows.some((row) => row.name === name))
  return {
    encoding: encoding!,
    lowering: identifier(found.at(-1) ?? 'default'),
    ordering: identifier(found[0] ?? 'default'),
    ordersAsLocale: found.length > 1 || (found.length === 1 && ROOT_ORDERED.includes(language)),
    hasDotlessI: language === 'tr' || language === 'az',
  }
}

export function textModeOf(column: DataColumn): TextMode {
  if (column.exact || column.type !== 'string') return 'exact'
  return column.core.caseSensitive ? 'caseSensitive' : 'ignoreCase'
}

/** `Collation.fold` in SQL. Of a bare column it is fit for an index, which a filter then uses. */
export function folded(sql: string, mode: TextMode, rules: TextRules): string {
  if (mode === 'exact') return sql
  if (rules.encoding !== 'UTF8')
    throw new RowbindError(
      'Untranslatable',
      `Comparing text that is not exact needs a database in UTF8, and this one is in ${rules.encoding}.`,
    )
  return once([sql], (text) => {
    const trimmed = `rtrim(${text}, ' \u3000')`
    if (mode === 'caseSensitive') return `normalize(${trimmed}) collate "C"`
    let narrow = `replace(translate(${trimmed} collate "C", ${NARROWING}), '\uffe3', ' \u0304')`
    if (rules.hasDotlessI) narrow = `translate(normalize(${narrow}), 'Iİ', 'ıi')`
    const full = `translate(normalize(lower(${narrow} collate ${rules.lowering})), ${TO_HIRAGANA}) collate "C"`
    if (rules.hasDotlessI) return full
    // The full fold is many times slower, and most text is ASCII.
    return `case when octet_length(${text}) = length(${text}) then lower(${trimmed} collate "C") else ${full} end`
  })
}

/** Text that PostgreSQL's `<` orders as `Collation.compare` does. */
export function ordered(sql: string, mode: TextMode, rules: TextRules): string {
  return `(${folded(sql, mode, rules)} collate ${rules.ordering})`
}
