const gridStrings = {
  gridEmpty: 'No rows',
  gridNoMatches: 'No rows match',
  gridLoading: 'Loading…',
  gridLoadFailed: (reason: string) => `The rows could not be loaded. ${reason}`,
  gridRetry: 'Try again',
  gridSearch: 'Search',
  gridFilter: (caption: string) => `Filter ${caption}`,
  gridFilterRow: 'Filters',
  gridFilterText: 'Contains',
  gridFilterAll: 'All',
  gridRowHeaders: 'Row',
  gridRow: (number: string) => `Row ${number}`,
  gridNewRow: 'New row',
  gridCurrent: 'current',
  gridEditing: 'being edited',
  gridAdded: 'added',
  gridModified: 'modified',
  gridDeleted: 'deleted',
  gridHasErrors: 'has errors',
  gridOriginal: (text: string) => `Was: ${text}`,
  gridBlank: '(blank)',
  gridTotals: 'Total',
  gridAverage: 'Avg',
  gridMinimum: 'Min',
  gridMaximum: 'Max',
  gridCount: 'Count',
  gridSavedOnly: (total: string) => `${total} (as saved)`,

  gridSortAscending: 'Sort ascending',
  gridSortDescending: 'Sort descending',
  gridClearSort: 'Clear sort',
  gridGroup: 'Group by this column',
  gridUngroup: 'Ungroup this column',
  gridExpandAll: 'Expand all groups',
  gridCollapseAll: 'Collapse all groups',
  gridPinStart: 'Pin to start',
  gridPinEnd: 'Pin to end',
  gridUnpin: 'Unpin',
  gridFit: 'Fit to content',
  gridHide: 'Hide column',
  gridColumns: 'Columns',
  gridResetLayout: 'Reset layout',
  gridRowMenu: 'Row menu',
  gridCopy: 'Copy',
  gridCut: 'Cut',
  gridPaste: 'Paste',
  gridFillDown: 'Fill down',
  gridDeleteRows: (count: number): string => (count === 1 ? 'Delete row' : 'Delete rows'),

  gridBack: 'Back',
  gridParentRows: 'Parent rows',

  gridAtCell: (row: string, caption: string, reason: string) => `Row ${row}, ${caption}: ${reason}`,
  gridAtRow: (row: string, reason: string) => `Row ${row}: ${reason}`,
  gridNotPasted: (reason: string) => `Nothing was pasted. ${reason}`,
  gridNotChanged: (reason: string) => `Nothing was changed. ${reason}`,
  gridRowReadOnly: 'This row cannot be changed',
  gridNoNewRows: 'Rows cannot be added here',
  gridNoDeleting: 'Rows cannot be deleted here',
  gridTooWide: (copied: number, room: number) =>
    `The clipboard has ${copied} columns, and there is room for ${room}`,
  gridTooManyCells: (limit: string) => `At most ${limit} cells can be copied or changed at once`,
  gridRowsNotLoaded:
    'Some of these rows are not loaded, so nothing was done. Select fewer, or filter the list',
  gridNoServerSort: (caption: string) => `The server cannot sort by the names shown in ${caption}`,
  gridNoServerFilter: 'Its choices are not all loaded, so it cannot be filtered by their names',
  gridUseKeys: 'The browser does not allow this from a menu. Use Ctrl+C, Ctrl+X or Ctrl+V',
}

const optionalStrings = {
  gridEmptyText: '(empty text)',
  gridPrintedInPart: (printed: string, count: string): string =>
    `Only ${printed} of ${count} rows are printed`,
}

/** The strings that the grid shows. */
export type GridStrings = typeof gridStrings & Partial<typeof optionalStrings>

export const defaultGridStrings: Readonly<Required<GridStrings>> = { ...gridStrings, ...optionalStrings }
