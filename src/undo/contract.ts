// What the layers above may use of undo/.
export { RowJournal } from './row-journal.js'
export type { Direction } from './step.js'
export { UndoError } from './undo-error.js'
export { UndoHistory } from './undo-history.js'
