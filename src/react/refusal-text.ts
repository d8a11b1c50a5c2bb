import type { Strings } from './strings.js'

/**
 * A save leaves only text on a row, and rowbind's server and adapter word theirs for developers, by stored names.
 * This gives those few sentences in the provider's words. Any other text is the application's own, and gives nothing.
 */
export function refusalText(
  message: string,
  caption: string | undefined,
  strings: Strings,
  tableCaption: (name: string) => string = (name) => name,
): string | undefined {
  const other = /^Someone else has (changed|deleted) the .+ row with /s.exec(message)?.[1]
  if (other) return other === 'changed' ? strings.changedByOther : strings.deletedByOther
  const user = /^This row of .+ cannot be .+, because (.+) still uses it\.$/.exec(message)?.[1]
  if (user) return strings.rowInUse([tableCaption(user)])
  const wordings: [RegExp, (caption: string) => string][] = [
    [/^\S.*\.\S.* needs a value\.$/, strings.required],
    [/^.+ already has a row with the same .+\.$/, strings.duplicate],
    [/ refers to a row( of .+)? that does not exist\.$/, strings.missingParent],
    [
      /^This row of .+ breaks the rule .+\.$| does not fit its column in the database\.$/,
      strings.invalidValue,
    ],
    [/ is too long for its column in the database\.$/, strings.valueTooLong],
  ]
  const word = wordings.find(([pattern]) => pattern.test(message))?.[1]
  // With no column to point at, the sentence is the only clue to what is wrong.
  return word && (caption === undefined ? strings.rowRefused(message) : word(caption))
}
