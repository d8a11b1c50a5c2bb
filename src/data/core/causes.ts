import type { DataRow } from './faces.js'

/** Who makes a change: a person or the application's code, a server, undo and redo, or a draft's restore. */
export type Origin = 'user' | 'server' | 'undo' | 'restore'

/** The unsaved delete or change of key that a child's change follows from. */
export interface Cause {
  readonly row: DataRow
  /** `cascade`: the child was there when its parent changed. `late`: it was loaded afterwards. */
  readonly how: 'cascade' | 'late'
}
