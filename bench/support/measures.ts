export interface Measure {
  readonly name: string
  readonly label: string
  /** Milliseconds unless it says otherwise. */
  readonly unit?: string
  readonly peer?: string
  /** The least that the peer's figure divided by ours should come to, at a million rows. */
  readonly goal?: number
  /** How the work itself grows with the table. */
  readonly job?: 'constant' | 'every row'
}

// prettier-ignore
export const IN_NODE: readonly Measure[] = [
  { name: 'load', label: 'Load from objects, key enforced', peer: 'TanStack Table', goal: 6 },
  { name: 'memory', label: 'Memory after load', unit: 'MB', peer: 'Plain objects', goal: 2 },
  { name: 'sortText', label: 'Sort by text, then quantity descending', peer: 'Array, collator', goal: 8 },
  { name: 'sortPrice', label: 'Sort by price', peer: 'Array', goal: 5 },
  { name: 'filter', label: 'Filter on two columns', peer: 'Array', goal: 1 / 1.5 },
  { name: 'edit', label: 'Edit the sort key, read the top 50', peer: 'TanStack DB', goal: 10 },
  { name: 'editWarm', label: 'The same, warm', peer: 'TanStack DB' },
  { name: 'detail', label: "Show another order's lines", peer: 'TanStack DB', goal: 20 },
  { name: 'detailWarm', label: 'The same, warm', peer: 'TanStack DB' },
  { name: 'open', label: 'Load and index for those two', peer: 'TanStack DB' },
  { name: 'loadDistinct', label: 'All-distinct text: load' },
  { name: 'memoryDistinct', label: 'All-distinct text: memory', unit: 'MB', peer: 'Plain objects' },
  { name: 'sortDistinct', label: 'All-distinct text: sort', peer: 'Array, collator' },
]

export const IN_BROWSER: readonly Measure[] = [
  { name: 'firstRows', label: 'Objects in memory to first rows', peer: 'AG Grid', goal: 1.5 },
  { name: 'headerSort', label: 'Sort by header click', peer: 'AG Grid', goal: 12 },
  { name: 'gridFilter', label: 'Filter a sorted grid', peer: 'AG Grid', goal: 6 },
  { name: 'gridEdit', label: 'One edit in a sorted grid', peer: 'AG Grid', goal: 80 },
  { name: 'scroll', label: 'Main thread for a scroll of 10 rows', peer: 'AG Grid', goal: 2 },
]

export const LAYOUTS: readonly Measure[] = [
  { name: 'tree', label: 'Scroll a tree', peer: 'Plain grid', goal: 1 / 1.5 },
  { name: 'wrapped', label: 'Scroll wrapped rows', peer: 'Plain grid', goal: 1 / 1.5 },
]

// prettier-ignore
export const SIZES: readonly Measure[] = [
  { name: 'gridSize', label: 'DataSet and DataGrid', unit: 'KB', peer: 'AG Grid', goal: 1 / 0.55 },
  { name: 'textBoxSize', label: 'DataSet and TextBox', unit: 'KB' },
  { name: 'coreSize', label: 'DataSet, DataView and BindingSource', unit: 'KB' },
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
  { name: 'deleteAll', label: 'Grid: delete all', job: 'every row' },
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
