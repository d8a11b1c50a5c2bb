import type { FieldError } from '../binding/contract.js'
import type { AllStrings } from './strings.js'

function wordingFor(
  reason: FieldError['reason'],
  strings: AllStrings,
): ((caption: string) => string) | undefined {
  switch (reason) {
    case 'required':
      return strings.required
    case 'duplicate':
      return strings.duplicate
    case 'missingParent':
      return strings.missingParent
    case 'invalid':
    case 'notAChoice':
      return strings.invalidValue
    case 'tooLong':
      return strings.valueTooLong
    case 'readOnly':
      return strings.readOnlyField
    default:
      return undefined
  }
}

/**
 * A server words its refusals for developers, by stored names. This gives one in the provider's words, or its message
 * where the reason is missing or unknown.
 */
export function refusalText(
  { reason, usedBy, message }: FieldError,
  caption: string | undefined,
  strings: AllStrings,
  tableCaption: (name: string) => string = (name) => name,
): string {
  if (reason === 'locked') return strings.locked ?? message
  if (reason === 'forbidden') return strings.forbidden ?? message
  if (reason === 'outcomeUnknown') return strings.errors?.OutcomeUnknown ?? message
  if (reason === 'changedByOther') return strings.changedByOther
  if (reason === 'deletedByOther') return strings.deletedByOther
  if (reason === 'inUse' && usedBy) return strings.rowInUse([tableCaption(usedBy)])
  const word = wordingFor(reason, strings)
  if (!word) return message
  // With no column to point at, the sentence is the only clue to what is wrong.
  return caption === undefined ? strings.rowRefused(message) : word(caption)
}
