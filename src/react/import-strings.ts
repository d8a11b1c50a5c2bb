import { rows } from './counted.js'

const figure = (count: number): string => count.toLocaleString('en-US')

const importStrings = {
  importMode: 'What should the file do?',
  importModeAdd: 'Add rows',
  importModeUpdate: 'Update rows and add new ones',
  importModeUpdateOnly: 'Only update rows',
  importMatchBy: 'Match rows by',
  importChooseMatch: 'Choose a column to match rows by.',
  importNoSuchRow: (captions: readonly string[]) => `No row has this ${captions.join(', ')}.`,
  importNotLoaded: 'Only the rows that are loaded were compared. A new row may be on the server already.',
  importRowNotLoaded: (captions: readonly string[]) =>
    `No row that is loaded has this ${captions.join(', ')}.`,

  importSuspects: 'Totals or notes? Tick any to import',
  importSuspect: (number: number, text: string) => `Row ${figure(number)}: ${text}`,
  importMergedQuestion: (range: string) => `Which rows does the merged cell ${range} belong to?`,
  importMergedRepeat: 'Each row beside it',
  importMergedFirst: 'Only the first',
  importShortenedQuestion: (text: string) => `Is ${text} what was meant?`,
  importShortenedRefuse: 'No, it has lost digits',
  importShortenedKeep: 'Yes, keep it as it is',

  importOutcomes: 'What the import will do',
  importNew: (count: number) => `${figure(count)} new`,
  importChanged: (count: number) => `${figure(count)} changed`,
  importUnchanged: (count: number) => `${figure(count)} unchanged`,
  importRefused: (count: number) => `${figure(count)} refused`,
  importNewRows: 'New rows',
  importChanges: 'Changes',
  importUnchangedRows: 'Unchanged rows',
  importRecord: 'Record',
  importOldValue: 'Old value',
  importNewValue: 'New value',
  importNothing: 'Nothing to import',
  importPartlyReady: (ready: number, refused: number) =>
    `${rows(ready)} ready to import, ${figure(refused)} refused`,
  importSkipRefused: (count: number) =>
    `Import the rest, without ${count === 1 ? 'the refused row' : 'the refused rows'}`,
  importDownloadRefused: 'Download refused rows',
  importRefusedFile: (name: string) => `${name} (refused)`,
  importStale: 'Nothing was imported, because the list has changed. Check the changes again.',
}

export type ImportStrings = typeof importStrings

/** Only the import dialog loads these, so they are optional among the `Strings`. */
export const defaultImportStrings: Readonly<ImportStrings> = { ...importStrings }
