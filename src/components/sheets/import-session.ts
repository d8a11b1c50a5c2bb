import { createStore } from 'zustand/vanilla'
import {
  chooseSheet,
  type ColumnMatch,
  type ImportResult,
  matchColumns,
  openFile,
  runInSlices,
  type Sheet,
  type StagedRows,
  type Steps,
  within,
} from '../../sheets/contract.js'
import { type Answers, type Doubts, findDoubts, stageSheet } from './check-sheet.js'
import type { ImportTarget } from './import-target.js'

export interface ImportState {
  readonly fileName?: string
  readonly sheets?: readonly Sheet[]
  readonly sheet?: Sheet
  readonly match?: ColumnMatch
  readonly doubts?: Doubts
  readonly answers?: Answers
  /** From 0 to 1, while the file is being read. */
  readonly progress?: number
  /** What the person has yet to choose. */
  readonly prompt?: string
  readonly error?: unknown
  /** The rows, once every cell has been read without a fault. */
  readonly staged?: StagedRows
}

/** One import, from choosing a file to adding its rows. Each choice checks the file again, and only `finish` adds anything. */
export class ImportSession {
  readonly store = createStore<ImportState>(() => ({}))
  private work: AbortController | undefined

  constructor(readonly target: ImportTarget) {}

  open(files: readonly File[]): void {
    const [file] = files
    if (!file) return
    const { model, wording } = this.target
    this.store.setState({}, true)
    void this.run(async (signal) => {
      if (files.length > 1) return this.store.setState({ error: wording.strings.importOneFile })
      this.target.prepare()
      this.store.setState({ fileName: file.name })
      const sheets = await openFile(file, model, { signal })
      signal.throwIfAborted()
      const sheet = chooseSheet(sheets, model, {})
      this.store.setState({ sheets: sheets.filter(({ isHidden }) => !isHidden) })
      this.chooseSheet(sheet)
    })
  }

  /** Without `headerRow`, the header is looked for. */
  chooseSheet(sheet: Sheet, headerRow?: number): void {
    void this.run((signal) => {
      this.store.setState({ sheet, match: undefined, doubts: undefined, answers: undefined })
      this.store.setState({ match: matchColumns(sheet, this.target.model, { headerRow }) })
      return this.check(signal)
    })
  }

  /** Has one of the file's columns fill a column of the table, in place of any other that did. */
  chooseColumn(index: number, name: string | null): void {
    const match = this.store.getState().match!
    const columns = match.columns.map((other, i) => (i === index ? name : other === name ? null : other))
    this.store.setState({ match: { ...match, columns }, doubts: undefined })
    void this.run((signal) => this.check(signal))
  }

  answer(given: Answers): void {
    this.store.setState(({ answers }) => ({ answers: { ...answers, ...given } }))
    void this.run((signal) => this.check(signal))
  }

  /** Adds the rows. It gives nothing if they are not ready, or are refused. */
  finish(): ImportResult | undefined {
    const { staged } = this.store.getState()
    try {
      return staged && this.target.add(staged)
    } catch (error) {
      this.store.setState({ error, staged: undefined })
      return undefined
    }
  }

  stop(): void {
    this.work?.abort()
  }

  private async check(signal: AbortSignal): Promise<void> {
    const { target, store } = this
    const { strings } = target.wording
    const { sheet, match, answers = {}, doubts: known } = store.getState()
    const lacking = target.lacking(match!.columns)
    if (lacking.length > 0) return store.setState({ prompt: strings.importNeeds(lacking) })
    if (match!.columns.every((name) => name === null))
      return store.setState({ prompt: strings.importNoMatch })
    const inSlices = <Result>(steps: Steps<Result>): Promise<Result> =>
      runInSlices(steps, { signal, onProgress: (progress) => store.setState({ progress }) })
    const doubts = known ?? (await inSlices(within(0, 0.25, findDoubts(target, sheet!, match!))))
    signal.throwIfAborted()
    store.setState({ doubts })
    const { date, number } = doubts
    if (date && !answers.dateOrder) return store.setState({ prompt: strings.importDateQuestion(date.text) })
    if (number && !answers.decimalMark) return store.setState({ prompt: strings.importMarkQuestion(number) })
    const stated = {
      dateOrder: date && answers.dateOrder,
      decimalMark: number ? answers.decimalMark : undefined,
    }
    const staged = await inSlices(within(0.25, 1, stageSheet(target, sheet!, match!, stated)))
    signal.throwIfAborted()
    store.setState({ staged })
  }

  /** Runs a step in place of whichever was running. */
  private async run(step: (signal: AbortSignal) => Promise<void>): Promise<void> {
    this.stop()
    const { signal } = (this.work = new AbortController())
    this.store.setState({ progress: 0, prompt: undefined, error: undefined, staged: undefined })
    try {
      await step(signal)
    } catch (error) {
      if (!signal.aborted) this.store.setState({ error })
    }
    if (!signal.aborted) this.store.setState({ progress: undefined })
  }
}
