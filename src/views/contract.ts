// What the layers above may use of views/.
export { DataRowView } from './data-row-view.js'
export { DataViewManager } from './data-view-manager.js'
export { DataView } from './data-view.js'
export { currentRecordOf, linkToChildren, type RowLink, sameLink } from './row-link.js'
export { computeShown, type RowSnapshot, shownValue, snapshotOf } from './row-snapshot.js'
export type { ListChange } from './view-index.js'
export type { DataViewOptions, ViewSettings } from './view-settings.js'
export { filtersOf, isLinked, thoseShown, wouldShow } from './would-show.js'
