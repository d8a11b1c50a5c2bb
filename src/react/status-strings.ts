import { rows } from './counted.js'

export const defaultStatusStrings = {
  rowCount: (count: number): string => rows(count),
  rowsOf: (count: number, table: string): string => `${rows(count)} of ${table}`,
  rowsNotLoadedOf: (table: string): string => `any rows of ${table} that are not loaded`,
  deleted: (what: string): string => `Deleted ${what}`,
  deletedWith: (what: string, others: string): string => `Deleted ${what}, with ${others}`,
  undoDelete: 'Undo delete',
  goThere: 'Go there',
  subjectRemoved: (row: string): string => `${row} has been removed`,
  subjectLeft: (row: string): string => `${row} is no longer in the list`,
  pathNotFound: 'The row that this address leads to is not in the list',

  serverUnreachable: 'The server cannot be reached. Check the connection.',
  serverSlow: 'The server took too long to answer.',
  serverSignedOut: 'You are not signed in, or your session has ended. Sign in and try again.',
  serverForbids: 'The server does not allow this.',
  serverTooMuch: 'This is too much for the server at once.',
  serverFailed: 'The server could not handle the request.',

  changes: 'Unsaved changes',
  changesNone: 'Everything is saved',
  changesClose: 'Close',
  changeAdded: 'New',
  changeModified: 'Changed',
  changeDeleted: 'Deleted',
  changeFollows: (row: string): string => `Follows from ${row}`,
  changeBecomes: 'becomes',
  putBack: 'Put back',
  putBackRow: (row: string): string => `Put back ${row}`,
  putBackFailed: (reason: string): string => `Not put back. ${reason}`,

  draftWaits: (table: string): string => `An unfinished entry in ${table} will open again on its own page.`,
}

/** The strings that say what has happened to rows, and list those that are unsaved. */
export type StatusStrings = typeof defaultStatusStrings
