// What the layers above may use of undo/.
export { UndoHistory } from './undo-history.js'
