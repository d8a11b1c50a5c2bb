const counted = (count: number, noun: string): string =>
  `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`

/** A number of rows, in English. */
export const rows = (count: number): string => counted(count, 'row')

const toolStrings = {
  pages: 'Pages',
  pageRange: (from: number, to: number, count: number) =>
    `${from.toLocaleString('en-US')}–${to.toLocaleString('en-US')} of ${count.toLocaleString('en-US')}`,

  conflictTitle: (count: number): string =>
    count === 1 ? 'Review 1 row before saving' : `Review ${rows(count)} before saving`,
  conflictIntro: 'Nothing that you typed is lost. Choose what to keep, and then save again.',
  conflictBothChanged: 'Someone else changed this row too.',
  conflictMerged: 'Someone else changed this row too. The changes do not overlap, and are merged.',
  conflictTheyDeleted: 'You changed this row, but someone else deleted it.',
  conflictIDeleted: 'You deleted this row, but someone else changed it.',
  conflictUnconfirmed:
    'The server did not answer, so this new row may be saved already. Check before you choose.',
  conflictRestore: 'Put it back with my changes',
  conflictLeaveDeleted: 'Leave it deleted',
  conflictDelete: 'Delete it anyway',
  conflictKeep: 'Keep it with their changes',
  conflictSendAgain: 'Send it again',
  conflictDropCopy: 'It is saved, so drop my copy',
  conflictField: 'Field',
  conflictOriginal: 'Original',
  conflictMine: 'Mine',
  conflictTheirs: 'Theirs',
  conflictOption: (caption: string, side: string, text: string) => `${caption}, ${side}: ${text}`,
  conflictChoose: 'Choose one',
  conflictEmpty: '(empty)',
  conflictDeleted: '(deleted)',
  conflictAllMine: 'Prefer mine',
  conflictAllTheirs: 'Prefer theirs',
  conflictUndecided: (count: number) => `${counted(count, 'choice')} left to make`,
  conflictLater: 'Decide later',

  exportRows: 'Export',
  exportXlsx: 'Excel workbook (.xlsx)',
  exportCsv: 'Comma-separated text (.csv)',
  exporting: (percent: number) => `Exporting… ${percent}%`,
  exported: (count: number) => `Exported ${rows(count)}`,
  exportedInPart: (count: number) => `Exported ${rows(count)}. What is not loaded was left out`,
  exportFailed: (reason: string) => `Not exported. ${reason}`,

  importTitle: (table: string) => `Import ${table}`,
  importDrop: 'Drop a CSV or Excel file here, or',
  importChooseFile: 'Choose a file',
  importOneFile: 'Drop one file at a time.',
  importNotAllowed: 'Rows cannot be added to this list now.',
  importInto: (master: string) => `The rows will belong to ${master}.`,
  importSheet: 'Sheet',
  importHeaderRow: 'Header row',
  importNoHeader: 'None',
  importPreview: 'Preview and column matching',
  importColumn: (letters: string) => `Column ${letters}`,
  importTarget: (header: string) => `Import ${header} as`,
  importLeaveOut: 'Leave out',
  importNoMatch: 'Choose what at least one column stands for.',
  importNeeds: (captions: readonly string[]) => `Choose the file’s column for ${captions.join(', ')}.`,
  importDateQuestion: (text: string) => `Which day is ${text}?`,
  importMarkQuestion: (text: string) => `Which number is ${text}?`,
  importMarkIsDecimal: (number: string) => `${number}, with a fraction`,
  importMarkIsGroup: (number: string) => `${number}, a whole number`,
  importOtherMaster: (master: string) => `It is not ${master}. Leave this column out to import it anyway`,
  importReading: 'Reading the file…',
  importReady: (count: number) => `${rows(count)} ready to import`,
  importProblems: (count: number) =>
    `Nothing was imported. Correct ${counted(count, 'problem')} in the file, and choose it again.`,
  importIssues: 'Problems',
  importIssueRow: 'Row',
  importIssueColumn: 'Column',
  importIssueMessage: 'Problem',
  importRows: 'Import',

  inspector: 'Data set inspector',
  inspectorDiagram: 'Tables and relations',
  inspectorRelations: 'Relations',
  inspectorRowCount: rows,
  inspectorChanged: (count: number) => `${count.toLocaleString('en-US')} changed`,
  inspectorErrors: (count: number) => `${count.toLocaleString('en-US')} with errors`,
  inspectorMoreColumns: (count: number) => `and ${count} more`,
  inspectorShow: 'Show',
  inspectorAllRows: 'All rows',
  inspectorChangedRows: 'Changed rows',
  inspectorErrorRows: 'Rows with errors',
  inspectorGoTo: 'Go to index',
  inspectorIndex: 'Index',
  inspectorState: 'State',
  inspectorVersion: 'Version',
  inspectorNoTables: 'The data set has no tables.',
}

export type ToolStrings = typeof toolStrings

export const defaultToolStrings: Readonly<ToolStrings> = { ...toolStrings }
