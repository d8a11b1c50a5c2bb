export const defaultTypingStrings = {
  rowRemoved: 'The row has been removed',
  rowLeft: 'The row is no longer in this list',
  rowNotCurrent: 'Another row has become the current one',
  rowNotLoaded: 'The row had not arrived from the server',
  listReplaced: 'The list has been replaced',
  columnGone: 'The column is no longer on show',
  cellLocked: 'The cell can no longer be changed',
  entryNotTaken: 'The entry before these keys was not taken',
  strayText: (reason: string, texts: readonly string[]): string =>
    `${reason.replace(/\.$/, '')}. You typed ${texts.map((text) => `“${text}”`).join(', ')}.`,
  strayKeysHeld: 'Press Esc to go on.',
}

/** The strings for typing that has no cell to go to. */
export type TypingStrings = typeof defaultTypingStrings
