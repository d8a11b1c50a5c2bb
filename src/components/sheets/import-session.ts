import { createStore } from 'zustand/vanilla'
import {
  chooseSheet,
  type ColumnMatch,
  ImportError,
  type ImportIssue,
  type ImportResult,
  matchColumns,
  openFile,
  revisionOf,
  runInSlices,
  type Sheet,
  type StagedRows,
  type Steps,
  within,
} from '../../sheets/contract.js'
import { type Answers, type Assumed, assumedIn, type Doubts, findDoubts, stageSheet } from './check-sheet.js'
import { download, writeFile } from './export-file.js'
import type { ImportTarget } from './import-target.js'
import { refusedTable } from './refused-file.js'
import { type Intent, type Review, reviewRows } from './review.js'

export interface ImportState {
  /** What the person or the program has chosen. It lasts from one file to the next. */
  readonly wish: Partial<Intent>
  readonly fileName?: string
  readonly sheets?: readonly Sheet[]
  readonly sheet?: Sheet
  readonly match?: ColumnMatch
  readonly doubts?: Doubts
  readonly assumed?: Assumed
  readonly answers?: Answers
  /** From 0 to 1, while the file is being read. */
  readonly progress?: number
  /** What the person has yet to choose. */
  readonly prompt?: string
  readonly error?: unknown
  readonly review?: Review
  readonly skipsRefused?: boolean
}

/** One import, from choosing a file to changing the list. Each choice checks the file again, and only `finish` changes anything. */
export class ImportSession {
  readonly store
  private work: AbortController | undefined
  /** The rows as they were last read, which another choice of mode need not read again. */
  private read: { readonly how: string; readonly sheet: Sheet; readonly staged: StagedRows } | undefined

  constructor(
    readonly target: ImportTarget,
    wish: Partial<Intent>,
  ) {
    this.store = createStore<ImportState>(() => ({ wish }))
  }

  /** The wish, as far as the list and the file allow it. */
  get intent(): Intent {
    const { target } = this
    const { wish, match } = this.store.getState()
    const columns = match?.columns ?? []
    const mode = target.modes.find((one) => one === wish.mode) ?? target.modes[0] ?? 'add'
    if (mode === 'add') return { mode, matchBy: [] }
    const isInFile = wish.matchBy?.every((name) => columns.includes(name))
    return { mode, matchBy: isInFile ? wish.matchBy! : target.naturalKey(columns) }
  }

  /** The match, less the keys that nobody can type and that rows are not matched by. */
  get usedMatch(): ColumnMatch {
    const match = this.store.getState().match!
    const { matchBy } = this.intent
    const isUsed = (name: string): boolean => this.target.isFilled(name) || matchBy.includes(name)
    return { ...match, columns: match.columns.map((name) => (name !== null && isUsed(name) ? name : null)) }
  }

  open(files: readonly File[]): void {
    const [file] = files
    if (!file) return
    const { model, strings } = this.target
    this.store.setState(({ wish }) => ({ wish }), true)
    this.read = undefined
    void this.run(async (signal) => {
      if (files.length > 1) return this.store.setState({ error: strings.importOneFile })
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
      this.store.setState({
        sheet,
        match: undefined,
        doubts: undefined,
        assumed: undefined,
        answers: undefined,
      })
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

  intend(given: Partial<Intent>): void {
    const before = this.usedMatch.columns.join()
    this.store.setState(({ wish }) => ({ wish: { ...wish, ...given } }))
    if (this.usedMatch.columns.join() !== before) this.store.setState({ doubts: undefined })
    void this.run((signal) => this.check(signal))
  }

  skipRefused(skipsRefused: boolean): void {
    this.store.setState({ skipsRefused })
  }

  /** Makes the changes that were shown. If the list refuses them it gives nothing, and shows them afresh. */
  finish(): ImportResult | undefined {
    const { target } = this
    const { comparison, warnings } = this.store.getState().review!
    const isStale = comparison.revision !== revisionOf(target.source.table)
    try {
      const result = target.apply(comparison)
      return { ...result, warnings: [...result.warnings, ...warnings] }
    } catch (error) {
      if (!(error instanceof ImportError)) return void this.store.setState({ error, review: undefined })
      const found = error.issues.filter(({ code }) => !isStale || code === 'Vetoed')
      const earlier = [...comparison.issues.values()].flat().filter(({ code }) => code === 'Vetoed')
      const said = found.length > 0 ? target.strings.importProblems(found.length) : target.strings.importStale
      void this.run((signal) => this.check(signal, [...earlier, ...found]))
      return void this.store.setState({ error: said })
    }
  }

  async downloadRefused(): Promise<void> {
    const { target } = this
    const { review, sheet, fileName } = this.store.getState()
    const { signal } = this.work!
    const fileType = sheet!.kind === 'text' ? 'csv' : 'xlsx'
    try {
      const table = await runInSlices(refusedTable(review!, target), { signal })
      const file = await writeFile(table, fileType, target.wording, { signal }, sheet!.delimiter || undefined)
      download(file, `${target.strings.importRefusedFile(fileName!.replace(/\.\w+$/, ''))}.${fileType}`)
    } catch (error) {
      if (!signal.aborted) this.store.setState({ error })
    }
  }

  stop(): void {
    this.work?.abort()
  }

  private async check(signal: AbortSignal, known: readonly ImportIssue[] = []): Promise<void> {
    const { target, store, intent, usedMatch: match } = this
    const { strings } = target
    const { sheet, answers = {}, doubts: asked } = store.getState()
    const lacking = intent.mode === 'add' ? target.lacking(match.columns) : []
    if (lacking.length > 0) return store.setState({ prompt: strings.importNeeds(lacking) })
    if (store.getState().match!.columns.every((name) => name === null))
      return store.setState({ prompt: strings.importNoMatch })
    if (intent.mode !== 'add' && intent.matchBy.length === 0)
      return store.setState({ prompt: strings.importChooseMatch })
    const inSlices = async <Result>(from: number, to: number, steps: Steps<Result>): Promise<Result> => {
      const result = await runInSlices(within(from, to, steps), {
        signal,
        // Each step of the bar draws the whole dialog again.
        onProgress: (progress) =>
          progress - (store.getState().progress ?? 0) >= 0.01 && store.setState({ progress }),
      })
      signal.throwIfAborted()
      return result
    }
    // A workbook is parsed in the first reading, and its rows are kept for the others.
    const [afterDoubts, afterStaging] = sheet!.kind === 'workbook' ? [0.7, 0.9] : [0.2, 0.8]
    const doubts = asked ?? (await inSlices(0, afterDoubts, findDoubts(target, sheet!, match)))
    store.setState({ doubts })
    const { date, number } = doubts
    if (date && !answers.dateOrder) return store.setState({ prompt: strings.importDateQuestion(date.text) })
    if (number && !answers.decimalMark) return store.setState({ prompt: strings.importMarkQuestion(number) })
    const stated = {
      ...answers,
      dateOrder: date && answers.dateOrder,
      decimalMark: number ? answers.decimalMark : undefined,
    }
    const how = JSON.stringify([stated, match.headerRow, match.columns])
    if (this.read?.how !== how || this.read.sheet !== sheet)
      this.read = {
        how,
        sheet: sheet!,
        staged: await inSlices(afterDoubts, afterStaging, stageSheet(target, sheet!, match, stated)),
      }
    const { staged } = this.read
    store.setState({ assumed: assumedIn(staged.plan) })
    store.setState({ review: await inSlices(afterStaging, 1, reviewRows(target, staged, intent, known)) })
  }

  /** Runs a step in place of whichever was running. */
  private async run(step: (signal: AbortSignal) => Promise<void>): Promise<void> {
    this.stop()
    const { signal } = (this.work = new AbortController())
    this.store.setState({
      progress: 0,
      prompt: undefined,
      error: undefined,
      review: undefined,
      skipsRefused: false,
    })
    try {
      await step(signal)
    } catch (error) {
      if (!signal.aborted) this.store.setState({ error })
    }
    if (!signal.aborted) this.store.setState({ progress: undefined })
  }
}
