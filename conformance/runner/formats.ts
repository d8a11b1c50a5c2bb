import { type ColumnType, formatValue, RowbindError } from 'rowbind'

type Answer = { text: string } | { error: string }

/** One line of conformance/formats. */
export interface FormatCase {
  id: string
  locale: string
  type: ColumnType
  value: unknown
  format: string
  expected: Answer
}

function answer({ value, type, format, locale }: FormatCase): Answer {
  try {
    return { text: formatValue(value, { type, format, locale }) }
  } catch (error) {
    return { error: error instanceof RowbindError ? error.code : String(error) }
  }
}

const describe = (result: Answer) =>
  'text' in result ? JSON.stringify(result.text.replace(/\s/g, ' ')) : `the error ${result.error}`

/** Returns null for a pass, and otherwise the difference. */
export function runFormatCase(testCase: FormatCase): string | null {
  const expected = describe(testCase.expected)
  const actual = describe(answer(testCase))
  const { type, value, format, locale } = testCase
  return actual === expected
    ? null
    : `${type} ${String(value)} as "${format}" in ${locale}: expected ${expected}, got ${actual}`
}
