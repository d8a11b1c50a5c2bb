const historyStrings = {
  history: 'History',
  historyNone: 'No changes are recorded',
  historyMore: 'Show earlier changes',
  historyAnonymous: 'Someone',
  historyChanged: 'changed',
  historyCommand: (name: string) => `Ran ${name}`,
}

export type HistoryStrings = typeof historyStrings

/** Only `RowHistory` loads these, so they are optional among the `Strings`. */
export const defaultHistoryStrings: Readonly<HistoryStrings> = { ...historyStrings }
