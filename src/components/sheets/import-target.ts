import { type BindingSource, listIsComplete } from '../../binding/contract.js'
import { type DataColumn, DataRow, DataTable, refusalError, type Shape } from '../../data/contract.js'
import { createStore } from '../../data/bulk.js'
import {
  type AllStrings,
  defaultImportStrings,
  defaultToolStrings,
  errorText,
  fieldErrorText,
  type ImportStrings,
  type ToolStrings,
} from '../../react/contract.js'
import {
  applyRows,
  type CellChange,
  checkUnchanged,
  type Comparison,
  type ImportIssue,
  type ImportOptions,
  type ImportResult,
  IssueList,
  messagesOf,
  requiredColumns,
  type StagedRows,
} from '../../sheets/contract.js'
import { RowbindError } from '../../values/contract.js'
import { GridColumn, type Wording } from '../grid/columns/grid-column.js'
import type { AnyColumnStyle } from '../grid/grid-styles.js'
import { gridsOf } from '../grid/mounted-grids.js'
import { defaultStyle } from '../parts/column-look.js'
import { rowIdentity, rowName } from '../parts/row-name.js'
import type { ListProps } from './list-props.js'

export type ImportMode = 'add' | 'update' | 'updateOnly'

/** The list that a file's rows go into: which columns they can fill, and what its master fills for them. */
export class ImportTarget {
  readonly source: BindingSource
  readonly strings: AllStrings & ToolStrings & ImportStrings
  /** The columns that a person could type into a new row, and the keys that rows can be matched by. */
  readonly columns: readonly GridColumn[]
  /** Those columns under the grid's captions and with no rules, for matching headers and reading cells. */
  readonly model: DataTable

  constructor(
    { dataSource, columns }: ListProps<Shape>,
    readonly wording: Wording,
  ) {
    const { table } = (this.source = dataSource)
    this.strings = { ...defaultToolStrings, ...defaultImportStrings, ...wording.strings }
    const { masterKey } = this
    const keys = new Set(this.uniqueKeys.flat())
    const styles =
      (columns as readonly AnyColumnStyle[] | undefined) ?? gridsOf(dataSource)[0]?.table.style.columns
    this.columns = table.columns
      .map((column) => {
        const plain = masterKey.has(column) ? { mappingName: column.name } : defaultStyle(column)
        const style = styles?.find(({ mappingName }) => mappingName === column.name)
        // Here a column goes by its field, whatever a grid calls it.
        return new GridColumn({ ...(style ?? plain), id: undefined }, column, wording)
      })
      .filter(
        (column) =>
          column.isWritable(true) ||
          masterKey.has(column.data!) ||
          (keys.has(column.data!) && !column.data!.expression),
      )
    this.model = new DataTable(table.name)
    for (const { name, caption, data } of this.columns)
      this.model.addColumn(name, {
        type: data!.type,
        precision: data!.precision,
        scale: data!.scale,
        caption,
      })
  }

  /** What the list lets a file do. */
  get modes(): ImportMode[] {
    const { allowNew, allowEdit } = this.source
    return allowNew
      ? allowEdit
        ? ['add', 'update', 'updateOnly']
        : ['add']
      : allowEdit
        ? ['updateOnly']
        : []
  }

  /** Whether a server has rows of this list that are not loaded. */
  get isPartlyLoaded(): boolean {
    return (
      !listIsComplete(this.source) ||
      (!this.source.master && this.source.table.core.coverage.extent === 'some')
    )
  }

  /** The rows of a many-to-many list, which no key of theirs ties to the master. */
  get linkedRows(): Set<DataRow> | undefined {
    return this.source.bound.include ? new Set(Array.from(this.source, ({ row }) => row)) : undefined
  }

  /** The values that tie a new row to the master's current row. */
  get masterKey(): Map<DataColumn, unknown> {
    const { view, path } = this.source.bound
    const { link } = view.settings
    return new Map(
      link && !path?.up ? link.key.columns.map((column, i) => [column, link.newKey?.[i] ?? null]) : [],
    )
  }

  get masterName(): string | undefined {
    const row = this.source.master?.current?.row
    if (!row) return undefined
    const { table } = row
    const name = rowIdentity(row, this.wording)
    // A bare number does not say what it is the number of.
    return table.displayMember !== undefined && /^[\p{N}\p{P}\s]+$/u.test(name)
      ? `${table.getColumn(table.displayMember).caption} ${name}`
      : name
  }

  /** Why the list takes no new rows, if its master is locked or the caller may not add any. */
  get lockText(): string | undefined {
    const { lockOnNew, table } = this.source
    return lockOnNew && errorText(refusalError(table.core, lockOnNew), this.strings)
  }

  /** The texts and values of each lookup, as they are now. */
  get lookups(): ImportOptions['lookups'] {
    return Object.fromEntries(
      this.columns.flatMap(({ name, lookup }) => {
        // A list that has not been filled cannot judge a value. The server will.
        if (!lookup || (lookup.count === 0 && this.mayLackParents)) return []
        const dataSource = Array.from({ length: lookup.count }, (_, i) => ({
          key: lookup.valueAt(i),
          text: lookup.textAt(i),
          codes: lookup.codesAt(i),
        }))
        return [[name, { dataSource, valueMember: 'key', displayMember: 'text', searchMembers: ['codes'] }]]
      }),
    )
  }

  captionOf(name: string): string {
    return (
      this.columns.find((column) => column.name === name)?.caption ??
      this.source.table.getColumn(name).caption
    )
  }

  /** A value as the grid shows it, with further digits where its format would hide a change. */
  textOf(name: string, value: unknown): string {
    return this.columns.find((column) => column.name === name)?.exactTextOf(value) ?? String(value ?? '')
  }

  /** Why a cell's text is no value, as the column's own editor would say. */
  private hintFor({ column, text = '' }: ImportIssue): string {
    try {
      this.columns.find(({ name }) => name === column)?.parse(text)
      return ''
    } catch (error) {
      return (error as Error).message
    }
  }

  /** A fault in an open edit is put under its row's name, so that it is not taken for one in the file. */
  failureText(error: unknown): string {
    const text = errorText(error, this.strings)
    const row = error instanceof RowbindError && error.row instanceof DataRow ? error.row : undefined
    return row ? this.strings.fieldError(rowName(row, this.wording), text) : text
  }

  issueText(issue: ImportIssue): string {
    if (issue.lock) return errorText(issue.lock, this.strings)
    const { files } = this.strings
    const reason = files && issue.phrase?.(files)
    if (files && issue.code === 'Format' && issue.text !== undefined)
      return `${files.unreadable(issue.text)} ${reason ?? this.hintFor(issue)}`.trim()
    if (reason) return reason
    if (issue.column === undefined || !this.source.table.hasColumn(issue.column)) return issue.message
    const { maxLength } = this.source.table.getColumn(issue.column)
    const subject = { caption: this.captionOf(issue.column), value: issue.text, maxLength }
    const text = fieldErrorText(issue, subject, this.strings)
    return issue.sameAs ? `${text} (${this.strings.importIssueRow} ${issue.sameAs})` : text
  }

  isMasterKey(name: string): boolean {
    return this.masterKey.has(this.source.table.getColumn(name))
  }

  /** Whether the file may give this column its values, and not only find rows by it. */
  isFilled(name: string): boolean {
    return (
      this.isMasterKey(name) || this.columns.some((column) => column.name === name && column.isWritable(true))
    )
  }

  isGenerated(column: DataColumn): boolean {
    return column.autoIncrement !== undefined && !this.isFilled(column.name)
  }

  /** The first key that the file and the master supply between them, without the master's part. */
  naturalKey(matched: readonly (string | null)[]): string[] {
    const keys = this.uniqueKeys.map((key) =>
      key.map(({ name }) => name).filter((name) => !this.isMasterKey(name)),
    )
    return keys.find((names) => names.length > 0 && names.every((name) => matched.includes(name))) ?? []
  }

  /** The chosen columns and the master's key, so that no row of another master is matched. A key's order finds its index. */
  keyColumns(chosen: readonly DataColumn[]): readonly DataColumn[] {
    const all = [...new Set([...this.masterKey.keys(), ...chosen])]
    return (
      this.uniqueKeys.find(
        (key) => key.length === all.length && key.every((column) => all.includes(column)),
      ) ?? all
    )
  }

  /** The captions of the required columns that neither the file nor the master fills. */
  lacking(matched: readonly (string | null)[]): string[] {
    const { masterKey } = this
    return requiredColumns(this.source.table)
      .filter((column) => !masterKey.has(column) && !matched.includes(column.name))
      .map(({ name }) => this.captionOf(name))
  }

  /** Commits the open edit, and a master that is still new, which has no key to give until then. */
  prepare(): void {
    const { source } = this
    if (this.modes.length === 0) throw new RowbindError('InvalidOperation', this.strings.importNotAllowed)
    source.endEdit()
    source.act(() => source.tracker.commitMasters())
  }

  withMasterKey(staged: StagedRows): StagedRows {
    const { masterKey } = this
    const count = staged.numbers.length
    const keys = [...masterKey].map(([column, value]) => {
      const store = createStore(column.type)
      store.resize(count)
      for (let i = 0; i < count; i++) store.set(i, value)
      return { column, store, isImplied: true }
    })
    const columns = [...staged.columns.filter(({ column }) => !masterKey.has(column)), ...keys]
    return { ...staged, columns }
  }

  /** Adds and changes all of the rows that are not refused, or none. */
  apply(comparison: Comparison): ImportResult {
    const { source } = this
    this.prepare()
    if (source.bound.mirror || source.bound.include) return this.applyEach(comparison)
    return applyRows(source.table, comparison, { allowMissingParents: this.mayLackParents })
  }

  get mayLackParents(): boolean {
    const { core } = this.source.table
    const { masterKey } = this
    const isServed = (table: DataTable): boolean => table.core.coverage.extent !== 'local'
    return core.foreignKeys.some(
      ({ parentTable, childColumns }) =>
        !masterKey.has(childColumns[0]!) &&
        parentTable.core.coverage.extent !== 'all' &&
        (isServed(parentTable) || isServed(core.face)),
    )
  }

  /** The columns of each unique constraint, those of the primary key first. */
  private get uniqueKeys(): (readonly DataColumn[])[] {
    const { primaryKey, constraints } = this.source.table
    const others = constraints.flatMap((one) =>
      one.kind === 'unique' && !one.isPrimaryKey ? [one.columns] : [],
    )
    return primaryKey.length > 0 ? [primaryKey, ...others] : others
  }

  /** An array needs an item for each row, and a many-to-many list a link, which only the source can make. */
  private applyEach({ staged, outcomes, matches, changes }: Comparison): ImportResult {
    const { source } = this
    const { plan, numbers, columns, warnings } = staged
    const issues = new IssueList(source.table.name, plan.sheet)
    const counts = { added: 0, updated: 0, unchanged: 0 }
    const update = (row: DataRow, cells: readonly CellChange[]): void => {
      checkUnchanged(row, cells)
      row.beginEdit()
      for (const { column, after } of cells) row.set(column, after)
      row.endEdit()
    }
    source.table.core.log.operation(() => {
      for (const [i, outcome] of outcomes.entries()) {
        try {
          if (outcome === 'updated') update(matches[i]!, changes[i]!)
          if (outcome === 'added')
            source.add(Object.fromEntries(columns.map(({ column, store }) => [column.name, store.get(i)])))
          if (outcome !== 'refused') counts[outcome]++
        } catch (error) {
          if (!(error instanceof RowbindError)) throw error
          issues.add({ code: error.code, row: numbers[i]!, column: error.column, message: error.message })
        }
      }
      issues.throwIfAny()
    })
    return { ...counts, warnings: [...messagesOf(warnings), ...(plan.assumptions ?? [])] }
  }
}
