export interface Measure {
  readonly name: string
  readonly label: string
  /** Milliseconds unless it says otherwise. */
  readonly unit?: string
  readonly peer?: string
  /** How the work itself grows with the table. */
  readonly job?: 'constant' | 'every row'
}

// prettier-ignore
export const IN_NODE: readonly Measure[] = [
  { name: 'load', label: 'Load from objects, key enforced', peer: 'TanStack Table', job: 'every row' },
  { name: 'memory', label: 'Memory after load', unit: 'MB', peer: 'Plain objects', job: 'every row' },
  { name: 'sortText', label: 'Sort by text, then quantity descending', peer: 'Array, collator', job: 'every row' },
  { name: 'sortPrice', label: 'Sort by price', peer: 'Array', job: 'every row' },
  { name: 'filter', label: 'Filter on two columns', peer: 'Array', job: 'every row' },
  { name: 'filterWarm', label: 'The next ten filters, each', peer: 'Array', job: 'every row' },
  { name: 'edit', label: 'Edit the sort key, read the top 50', peer: 'TanStack DB', job: 'constant' },
  { name: 'editWarm', label: 'The same, warm', peer: 'TanStack DB', job: 'constant' },
  { name: 'detail', label: "Show another order's lines", peer: 'TanStack DB', job: 'constant' },
  { name: 'detailWarm', label: 'The same, warm', peer: 'TanStack DB', job: 'constant' },
  { name: 'open', label: 'Load and index for those two', peer: 'TanStack DB', job: 'every row' },
  { name: 'loadDistinct', label: 'All-distinct text: load', job: 'every row' },
  { name: 'memoryDistinct', label: 'All-distinct text: memory', unit: 'MB', peer: 'Plain objects', job: 'every row' },
  { name: 'sortDistinct', label: 'All-distinct text: sort', peer: 'Array, collator', job: 'every row' },
]

export const WIRE: readonly Measure[] = [
  { name: 'fill', label: 'Fill from PostgreSQL', peer: 'pg and JSON' },
  { name: 'fillFirst', label: 'Until its first rows', peer: 'pg and JSON' },
  { name: 'saveMany', label: 'Save changed rows', peer: 'Batched SQL' },
]

export const IN_BROWSER: readonly Measure[] = [
  { name: 'firstRows', label: 'Objects in memory to first rows', peer: 'AG Grid' },
  { name: 'firstDraw', label: 'Of which the grid, after the load' },
  { name: 'headerSort', label: 'Sort by header click', peer: 'AG Grid' },
  { name: 'gridFilter', label: 'Filter a sorted grid', peer: 'AG Grid' },
  { name: 'gridEdit', label: 'One edit in a sorted grid', peer: 'AG Grid' },
  { name: 'scroll', label: 'Main thread for a scroll of 10 rows', peer: 'AG Grid' },
  { name: 'scrollTop', label: 'The same, by setting scrollTop', peer: 'AG Grid' },
]

export const LAYOUTS: readonly Measure[] = [
  { name: 'tree', label: 'Scroll a tree', peer: 'Plain grid' },
  { name: 'wrapped', label: 'Scroll wrapped rows', peer: 'Plain grid' },
]

// prettier-ignore
export const SIZES: readonly Measure[] = [
  { name: 'gridFirstSize', label: 'DataSet and DataGrid, before the first rows', unit: 'KB', peer: 'AG Grid' },
  { name: 'gridSize', label: 'The same, with all that loads on first use', unit: 'KB', peer: 'AG Grid' },
  { name: 'textBoxSize', label: 'DataSet and TextBox', unit: 'KB' },
  { name: 'coreSize', label: 'DataSet, DataView and BindingSource', unit: 'KB' },
  { name: 'tableViewSize', label: 'DataSet and DataView', unit: 'KB' },
]

export const CLIFFS: readonly Measure[] = [
  { name: 'add', label: 'Add a row under three live views', job: 'constant' },
  { name: 'childEdit', label: "Edit a child under its parent's Sum", job: 'constant' },
  { name: 'cascade', label: 'Delete an order and its 10 lines', job: 'constant' },
  { name: 'hasChanges', label: 'hasChanges, 10 changed rows', job: 'constant' },
  { name: 'getChanges', label: 'getChanges, 10 changed rows', job: 'constant' },
  { name: 'save', label: 'save, 10 changed rows', job: 'constant' },
  { name: 'rejectChanges', label: 'rejectChanges, 10 changed rows', job: 'constant' },
  { name: 'paste', label: 'Grid: paste 10,000 rows', job: 'constant' },
  { name: 'selectAll', label: 'Grid: select all', job: 'constant' },
  { name: 'group', label: 'Grid: group, with totals', job: 'every row' },
  { name: 'copyAll', label: 'Grid: copy all', job: 'every row' },
  { name: 'copyAllFrame', label: 'Its longest frame', job: 'every row' },
  { name: 'pasteAll', label: 'Grid: paste into one column of every row', job: 'every row' },
  { name: 'pasteAllNotice', label: 'Until the frame with its notice', job: 'constant' },
  { name: 'pasteAllFrame', label: 'Its longest frame', job: 'every row' },
  { name: 'fillDown', label: 'Grid: fill one column down', job: 'every row' },
  { name: 'fillDownNotice', label: 'Until the frame with its notice', job: 'constant' },
  { name: 'fillDownFrame', label: 'Its longest frame', job: 'every row' },
  { name: 'deleteAll', label: 'Grid: delete all', job: 'every row' },
  { name: 'deleteAllNotice', label: 'Until the frame with its notice', job: 'constant' },
  { name: 'deleteAllFrame', label: 'Its longest frame', job: 'every row' },
  { name: 'cascadeAll', label: 'Delete the parent of every row', job: 'every row' },
  { name: 'doubleSum', label: 'Edit under a Sum of every double', job: 'every row' },
  { name: 'fill', label: 'Fill under a grid', job: 'every row' },
  { name: 'fillFrame', label: 'Its longest frame', job: 'constant' },
  { name: 'fillSteps', label: 'Its painted steps of progress', unit: 'steps', job: 'every row' },
  { name: 'editGrowth', label: 'Memory gained over 1,000,000 edits', unit: 'MB' },
  { name: 'mountGrowth', label: 'Memory gained over 1,000 mounts', unit: 'MB' },
]

export const IMPORT_SIZE = 100_000

export const IMPORTS = [
  { name: 'addCsv', label: 'CSV, every row new' },
  { name: 'updateCsv', label: 'CSV, every row changed' },
  { name: 'updateXlsx', label: 'xlsx, every row changed' },
] as const
