import { createStore } from 'zustand/vanilla'
import type { SavingAdapter } from '../../components/contract.js'
import type { DataSet } from '../../data/contract.js'
import { csvLines, outputTable, writeXlsx } from '../../sheets/contract.js'
import { writeXml } from '../../xml/contract.js'
import type { FileContent } from '../parts/save-dialog.js'

type Result = Awaited<ReturnType<SavingAdapter['save']>>

/** Saves a data set that came from a file. The page answers `isAsking` with a dialog, which writes all the rows. */
export class FileSaver implements SavingAdapter {
  readonly store = createStore(() => ({ saving: false, loading: false, isAsking: false }))
  private readonly waiting: [resolve: (result: Result) => void, reject: (error: Error) => void][] = []

  constructor(readonly dataSet: DataSet) {}

  get formats(): Record<string, string> {
    const text = this.dataSet.core.tables.count === 1 && { csv: 'CSV', tsv: 'TSV' }
    return { ...text, xlsx: 'Excel', xml: 'XML', json: 'JSON' }
  }

  save(): Promise<Result> {
    this.store.setState({ isAsking: true })
    return new Promise((resolve, reject) => this.waiting.push([resolve, reject]))
  }

  readonly contentFor = async (extension: string): Promise<FileContent> => {
    const saved = this.dataSet.copy()
    saved.acceptChanges()
    if (extension === 'xml') return writeXml(saved, { mode: 'writeSchema' })
    if (extension === 'json') return JSON.stringify(saved)
    if (extension === 'xlsx') return writeXlsx(saved, { headers: 'names' })
    const table = outputTable(saved.core.tables.items[0]!.face, { headers: 'names' })
    return [...csvLines(table, { bom: true, delimiter: extension === 'tsv' ? '\t' : ',' })].join('')
  }

  finish(isWritten: boolean): void {
    const count = (state: 'added' | 'modified' | 'deleted'): number =>
      this.dataSet.core.tables.items.reduce((sum, table) => sum + table.changeCounts[state], 0)
    const result = { inserted: count('added'), updated: count('modified'), deleted: count('deleted') }
    if (isWritten) this.dataSet.acceptChanges()
    this.store.setState({ isAsking: false })
    for (const [resolve, reject] of this.waiting.splice(0)) {
      if (isWritten) resolve(result)
      else reject(new Error('No file was written.'))
    }
  }
}
