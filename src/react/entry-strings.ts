export const defaultEntryStrings = {
  createItem: (text: string): string => `Add “${text}”`,
  creatingItem: (text: string): string => `Adding “${text}”…`,
  createFailed: (reason: string): string => `Not added. ${reason}`,
  maskMismatch: (text: string, pattern: string): string => `“${text}” does not fit ${pattern}`,
  maskIncomplete: (pattern: string): string => `Fill in all of ${pattern}`,
}

/** The strings for masks, and for adding to a lookup's list. */
export type EntryStrings = typeof defaultEntryStrings
