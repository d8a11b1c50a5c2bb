import { type ColumnType, RowbindError } from '../../values/contract.js'
import type { StoredColumn } from '../sql/stored-table.js'
import type { TextMode, TextRules } from '../sql/text.js'
import { valueParameter } from '../sql/values.js'

/** SQL that gives null or a value of `type`. */
export interface Typed {
  readonly type: ColumnType
  readonly sql: string
  readonly constant?: { readonly value: unknown }
  /** Set where it is nothing but a stored column. */
  readonly origin?: { readonly alias: string; readonly column: StoredColumn }
  /** Whether some row could make it raise an error, so that it must not run ahead of a test that guards it. */
  readonly fallible?: boolean
  /** Whether it is a decimal that may use all 28 digits, so that sums and products of it need rounding. */
  readonly full?: boolean
}

/**
 * A translated part of an expression. Where the type differs from row to row, as in `IsNull(Freight, 0)`, it has
 * a variant for each type, of which at most one is not null. A term that is always null has none.
 */
export interface SqlTerm {
  readonly variants: readonly Typed[]
  /** Set by a column that compares exactly, as `Term.collation` is. */
  readonly exact?: boolean
  /**
   * The same value as one decimal, where that is cheaper than its variants. Those of `IsNull(Sum(…), 0)` each work out
   * the sum again.
   */
  readonly asDecimal?: Typed
}

/** How the text in one operation compares. */
export interface Comparing {
  readonly mode: TextMode
  readonly rules: TextRules
  fold(text: string): string
}

export function untranslatable(what: string): RowbindError {
  return new RowbindError('Untranslatable', `The server cannot translate ${what} into SQL.`)
}

/** In memory this fails once two such values meet. No row could pass, so here it fails at once. */
export function unfit(operator: string, ...types: ColumnType[]): RowbindError {
  return new RowbindError('Evaluate', `Cannot apply ${operator} to ${types.join(' and ')}.`)
}

export function constant(type: ColumnType, value: unknown): Typed {
  const full = type === 'decimal' && (value as string).length > 14
  return {
    type,
    constant: { value },
    full,
    get sql() {
      return valueParameter(type, value)
    },
  }
}

/** The result of an operation on `inputs`. */
export function derived(type: ColumnType, sql: string, inputs: readonly Typed[], fallible = false): Typed {
  return {
    type,
    sql,
    fallible: fallible || inputs.some((input) => input.fallible),
    full: type === 'decimal' && inputs.some((input) => input.full),
  }
}

/** Raises an error when a row reaches it. It mentions the value so that it is not computed while planning. */
export function failure(value: string, sqlType: string): string {
  return `('unfit ' || ${value}::text)::int4::text::${sqlType}`
}

/** Joins the variants of each type. */
export function termOf(variants: readonly Typed[], exact?: boolean): SqlTerm {
  const types = [...new Set(variants.map(({ type }) => type))]
  return {
    exact,
    variants: types.map((type) => {
      const alike = variants.filter((variant) => variant.type === type)
      return alike.length === 1
        ? alike[0]!
        : derived(type, `coalesce(${alike.map(({ sql }) => sql).join(', ')})`, alike)
    }),
  }
}

export function mapTerm(term: SqlTerm, apply: (value: Typed) => Typed): SqlTerm {
  return termOf(term.variants.map(apply), term.exact)
}

export function combineTerms(left: SqlTerm, right: SqlTerm, apply: (a: Typed, b: Typed) => Typed): SqlTerm {
  const variants = left.variants.flatMap((a) => right.variants.map((b) => apply(a, b)))
  return termOf(variants, left.exact || right.exact)
}

/** The value of a term whose variants have all been brought to `type`. */
export function only(term: SqlTerm, type: ColumnType): Typed {
  return term.variants[0] ?? { type, sql: valueParameter(type, null) }
}
