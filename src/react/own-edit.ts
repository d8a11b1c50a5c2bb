import type { ListTracker } from '../binding/contract.js'

/** Whether something was entered through this source or its details. A row may also be dirty through another source. */
export function hasOwnEdit({ edit, details }: ListTracker): boolean {
  return Boolean(edit?.texts.size || edit?.written.size) || [...details].some(hasOwnEdit)
}
