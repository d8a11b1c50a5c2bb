/** The strings that formatting and parsing show to people. Arguments arrive formatted for the locale. */
export interface FormatStrings {
  trueText: string
  falseText: string
  invalidNumber(example: string): string
  invalidWholeNumber(example: string): string
  numberOutOfRange(min: string, max: string): string
  tooManyDigits: string
  wrongCurrency(currency: string, example: string): string
  invalidDate(example: string): string
  invalidDateTime(example: string): string
  ambiguousDate(example: string): string
  wrongWeekday(weekday: string): string
  timeNotAllowed(example: string): string
  offsetRequired(example: string): string
  offsetNotAllowed(example: string): string
  invalidTimeSpan(example: string): string
  invalidBoolean(trueText: string, falseText: string): string
  invalidGuid(example: string): string
  invalidChar: string
  invalidBinary(example: string): string
}

export const defaultFormatStrings: Readonly<FormatStrings> = {
  trueText: 'True',
  falseText: 'False',
  invalidNumber: (example) => `Enter a number, such as ${example}`,
  invalidWholeNumber: (example) => `Enter a whole number, such as ${example}`,
  numberOutOfRange: (min, max) => `Enter a number from ${min} to ${max}`,
  tooManyDigits: 'Enter a number with fewer digits',
  wrongCurrency: (currency, example) => `Enter an amount in ${currency}, such as ${example}`,
  invalidDate: (example) => `Enter a date, such as ${example}`,
  invalidDateTime: (example) => `Enter a date and time, such as ${example}`,
  ambiguousDate: (example) => `This could be two different dates. Enter it like ${example}`,
  wrongWeekday: (weekday) => `That date is a ${weekday}. Correct the date or remove the weekday`,
  timeNotAllowed: (example) => `Enter a date without a time, such as ${example}`,
  offsetRequired: (example) => `Add the time and its offset from UTC, such as ${example}`,
  offsetNotAllowed: (example) => `Leave out the time zone, as in ${example}`,
  invalidTimeSpan: (example) => `Enter hours and minutes, such as ${example}`,
  invalidBoolean: (trueText, falseText) => `Enter ${trueText} or ${falseText}`,
  invalidGuid: (example) => `Enter an ID, such as ${example}`,
  invalidChar: 'Enter a single character',
  invalidBinary: (example) => `Enter Base64 text, such as ${example}`,
}
