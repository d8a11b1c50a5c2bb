// What the layers above may use of drafts/.
export { type Draft, Drafts } from './drafts.js'
export type { DraftProblem } from './format.js'
export type { RestoredPlace } from './restore-places.js'
export type { WaitingEntry } from './waiting.js'
