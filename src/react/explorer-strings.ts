const figure = (count: number): string => count.toLocaleString('en-US')

const explorerStrings = {
  explorerTables: 'Tables',
  explorerViews: 'Views',
  explorerFind: 'Find a table',
  explorerNoTables: 'There are no tables to show',
  explorerRecord: 'Record',
  explorerChanges: 'Unsaved changes',
  explorerPanel: 'Beside the list',
  explorerDetails: 'Related rows',
  explorerImport: 'Import',
  explorerRefresh: 'Refresh',
  explorerNoKey: 'Read-only: this table has no primary key, so a save could not tell which row to change.',
  explorerIsView: 'Read-only: this is a view, with no key to save its rows by.',
  explorerFirstRows: (loaded: number, total: number): string =>
    `The first ${figure(loaded)} of ${figure(total)} rows`,
  explorerMoreRows: 'Load more',
}

export type ExplorerStrings = typeof explorerStrings

/** Only `DataExplorer` loads these, so they are optional among the `Strings`. */
export const defaultExplorerStrings: Readonly<ExplorerStrings> = explorerStrings
