import { rows } from './counted.js'

export const defaultSavingStrings = {
  outcomeUnknown:
    'The last save got no answer, so it may or may not have been saved. Save again to find out.',
  stepOutcomeUnknown: (row: string): string =>
    `The new row may be saved already, and would stay on the server (${row}). Undo again to drop it here all the same`,
  locked: 'This is locked, so it cannot be changed',
  forbidden: 'You do not have the right to make this change',
  gridLacksValues: (caption: string): string => `${caption} is not loaded in every row`,
  dialogRowGone: 'This row has been deleted, or has left the list.',

  conflictBothAdded:
    'Someone else added a row with the same key. The two will become one. To keep both, change the key of yours.',
  conflictTheyDeletedOwner: 'You changed what belongs to this row, but someone else deleted it.',
  conflictIDeletedOwner: 'You deleted this row, but someone else added to it or changed what belongs to it.',
  conflictThisRow: 'this row',
  conflictRowsOf: (count: number, table: string): string => `${rows(count)} of ${table}`,
  conflictAddsAgain: (what: string): string => `Adds ${what} again.`,
  conflictNewNumber: (captions: string): string => `The server will give a new ${captions}.`,
  conflictCannotReturn: (tables: string): string =>
    `Any rows of ${tables} that were not loaded cannot come back.`,
  conflictRemoves: (what: string): string => `Removes ${what}, with your changes.`,
  conflictDeletes: (what: string): string => `Deletes ${what}.`,
  conflictDeletesTheirs: (what: string): string =>
    `That includes ${what} that someone else added or changed.`,
  conflictDeletesUnloaded: (tables: string): string => `Its rows of ${tables} that are not loaded go too.`,
  conflictBringsBack: (what: string): string => `Brings back ${what}.`,
  conflictKeepsOnServer: (what: string): string =>
    `Keeps ${what} on the server. Your row with the same key will need another.`,
  conflictChangesKey: (row: string, caption: string, text: string): string =>
    `${row} gets ${caption} ${text}.`,
}

/** The strings about locks, saves of unknown outcome, and about what a choice in a conflict does. */
export type SavingStrings = typeof defaultSavingStrings
