import type { FileStrings } from '../sheets/contract.js'
import { defaultFormatStrings, type FormatStrings } from '../values/contract.js'
import { rows } from './counted.js'
import { defaultEntryStrings, type EntryStrings } from './entry-strings.js'
import type { ExplorerStrings } from './explorer-strings.js'
import { defaultGridStrings, type GridStrings } from './grid-strings.js'
import type { HistoryStrings } from './history-strings.js'
import type { ImportStrings } from './import-strings.js'
import type { PictureStrings } from './picture-strings.js'
import type { PivotStrings } from './pivot-strings.js'
import { defaultSavingStrings, type SavingStrings } from './saving-strings.js'
import { defaultStatusStrings, type StatusStrings } from './status-strings.js'
import type { ToolStrings } from './tool-strings.js'
import { defaultTypingStrings, type TypingStrings } from './typing-strings.js'

const controlStrings = {
  pages: 'Pages',
  pageRange: (from: number, to: number, count: number) =>
    `${from.toLocaleString('en-US')}–${to.toLocaleString('en-US')} of ${count.toLocaleString('en-US')}`,
  offline: 'Waiting…',
  offlineSave: 'You are offline. Your changes will be saved when the connection returns.',

  required: (caption: string) => `${caption} is required`,
  tooLong: (caption: string, maxLength: number, length: number) =>
    `${caption} can have at most ${maxLength} characters, and has ${length}`,
  duplicate: (caption: string) => `Another row already has this ${caption}`,
  missingParent: (caption: string) => `This ${caption} does not exist`,
  invalidValue: (caption: string) => `${caption} cannot take this value`,
  readOnlyField: (caption: string) => `${caption} cannot be changed`,
  rowInUse: (tables: readonly string[]) => `This row is still used in ${tables.join(', ')}`,
  valueTooLong: (caption: string) => `${caption} is too long`,
  rowRefused: (detail: string) => `The database does not accept this row. ${detail}`,
  changedByOther: 'Someone else has changed this row',
  deletedByOther: 'Someone else has deleted this row',
  rowName: (table: string, identity: string) => `${table}: ${identity}`,
  notLoaded: 'Not loaded',
  fieldError: (caption: string, message: string) => `${caption}: ${message}`,
  errorSummary: (count: number): string =>
    count === 1 ? 'There is 1 problem to correct' : `There are ${count} problems to correct`,

  notInList: (text: string) => `Nothing in the list matches “${text}”`,
  severalMatches: (text: string) => `Several items match “${text}”. Pick one`,
  suggestions: 'Suggestions',
  showSuggestions: 'Show suggestions',
  clearSelection: 'Clear',
  noMatches: 'No matches',
  noItems: 'No items',
  searching: 'Searching…',
  searchFailed: 'The search failed',
  listLoading: 'Loading…',

  calendar: 'Calendar',
  openCalendar: 'Open calendar',
  earlierMonth: 'Earlier month',
  laterMonth: 'Later month',
  today: 'Today',

  navigator: 'Records',
  first: 'First',
  previous: 'Previous',
  next: 'Next',
  last: 'Last',
  position: 'Position',
  ofCount: (count: string) => `of ${count}`,
  add: 'Add',
  delete: 'Delete',
  edit: 'Edit',
  update: 'Update',
  cancel: 'Cancel',
  save: 'Save',
  ok: 'OK',
  dismiss: 'Dismiss',
  saving: 'Saving…',
  saved: (count: number): string => (count === 0 ? 'Nothing to save' : `Saved ${rows(count)}`),
  unsaved: (count: number) => `${rows(count)} unsaved`,
  saveFailed: (reason: string) => `Not saved. ${reason}`,
  rowsRefused: (count: number) => `${rows(count)} ${count === 1 ? 'needs' : 'need'} attention:`,
  moreRows: (count: number) => `and ${rows(count)} more`,
  deleteFailed: (reason: string) => `Not deleted. ${reason}`,
  editRow: 'Edit row',
  addRow: 'New row',
  undo: 'Undo',
  redo: 'Redo',
  undone: (row: string) => `Undone in ${row}`,
  redone: (row: string) => `Redone in ${row}`,
  undoFailed: (reason: string) => `Not undone. ${reason}`,
  redoFailed: (reason: string) => `Not redone. ${reason}`,
  stepEditing: 'Finish or cancel the current edit first',
  stepOutsideDialog: 'Close this dialog first',
  stepChanged: (row: string) => `Someone else has changed the row since (${row})`,
  stepGone: (row: string) => `The row has been deleted, or is no longer loaded (${row})`,
  stepNotLoaded: (row: string) => `Some of the row’s earlier values were never loaded (${row})`,
  stepChildrenNotLoaded: (row: string) =>
    `The delete has been saved, and related rows that were never loaded cannot come back (${row}). Undo again to restore the rest`,
  stepClashes: (row: string) => `The row would no longer fit with the others (${row})`,
  confirmLeave: 'You have unsaved changes. Leave without saving?',
}

/** In English these are the errors' own messages, so only a translation has them. */
interface TranslationStrings {
  files: FileStrings
  errors: Record<'OutcomeUnknown' | 'Concurrency' | 'Untranslatable' | 'choiceRefused', string>
}

/** Every string that rowbind shows to people. One that has parts is a function of them. */
export type Strings = FormatStrings &
  GridStrings &
  typeof controlStrings &
  ToolStrings &
  Partial<TranslationStrings> &
  Partial<EntryStrings> &
  Partial<ExplorerStrings> &
  Partial<ImportStrings> &
  Partial<HistoryStrings> &
  Partial<PictureStrings> &
  Partial<PivotStrings> &
  Partial<SavingStrings> &
  Partial<StatusStrings> &
  Partial<TypingStrings>

/** The strings with the English ones filled in. Programs write `Strings` in full, so each new member there is optional. */
export type AllStrings = Omit<Strings, keyof ToolStrings> &
  Required<GridStrings> &
  EntryStrings &
  SavingStrings &
  StatusStrings &
  TypingStrings

export const defaultStrings: Readonly<AllStrings> = {
  ...defaultFormatStrings,
  ...defaultGridStrings,
  ...controlStrings,
  ...defaultEntryStrings,
  ...defaultSavingStrings,
  ...defaultStatusStrings,
  ...defaultTypingStrings,
}
