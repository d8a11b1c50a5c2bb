import { type ColumnType, describeValue, valueToJson } from '../../values/contract.js'
import { checkOptions } from '../operations/check-definitions.js'
import type { DataColumn } from '../data-column.js'
import type { Choice } from '../schema.js'
import { NONE } from '../storage/row-store.js'

/** Whether a choice is given with its text, and not as a value alone. */
export const hasText = (given: unknown): given is Choice =>
  typeof given === 'object' && given !== null && !(given instanceof Date)

/** A column's choices, by their stored values. */
export function listChoices(
  column: DataColumn,
  given: readonly unknown[],
  defaultValue: unknown,
): Map<unknown, Choice> {
  const label = `${column.core.name}.${column.name}`
  const refuse = (fault: string): never => {
    throw column.core.error('Argument', `${label}: ${fault}.`, NONE, column)
  }
  const listed = new Map<unknown, Choice>()
  for (const each of given) {
    if (hasText(each)) checkOptions(each, ['value', 'text'], `A choice of ${label}`)
    const value = column.convert(hasText(each) ? each.value : each)
    if (value === null) refuse('null is no choice. Whether it is allowed is for allowNull to say')
    if (listed.has(value)) refuse(`${describeValue(value)} is among its choices twice`)
    listed.set(
      value,
      Object.freeze({ value, text: String((hasText(each) ? each.text : undefined) ?? value) }),
    )
  }
  if (defaultValue !== null && !listed.has(defaultValue))
    refuse(`its default, ${describeValue(defaultValue)}, is not among its choices`)
  return listed
}

/** The value that someone means by a choice's text, or by its value in another case. Undefined if there is no one such. */
export function choiceNamed({ choices = [] }: DataColumn, typed: string): unknown {
  const fold = (text: unknown): string => String(text).trim().toLowerCase()
  const tests: ((choice: Choice) => boolean)[] = [
    ({ text }) => text === typed,
    ({ value }) => String(value) === typed,
    ({ text, value }) => fold(text) === fold(typed) || fold(value) === fold(typed),
  ]
  const found = tests.map((test) => choices.filter(test)).find(({ length }) => length > 0)
  return found?.length === 1 ? found[0]!.value : undefined
}

/** In a form that a column takes again, with a text only where it says more than the value. */
export function choicesToJson(type: ColumnType, choices: readonly Choice[]): unknown[] {
  return choices.map(({ value, text }) =>
    text === String(value) ? valueToJson(type, value) : { value: valueToJson(type, value), text },
  )
}
