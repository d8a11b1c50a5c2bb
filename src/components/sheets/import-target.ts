import { type BindingSource, coverageOf } from '../../binding/contract.js'
import { type DataColumn, DataTable, type Shape } from '../../data/contract.js'
import { createStore } from '../../data/bulk.js'
import {
  applyRows,
  type ImportOptions,
  type ImportResult,
  IssueList,
  requiredColumns,
  type StagedRows,
} from '../../sheets/contract.js'
import { RowbindError } from '../../values/contract.js'
import { GridColumn, type Wording } from '../grid/columns/grid-column.js'
import { gridsOf } from '../grid/mounted-grids.js'
import { defaultStyle, rowIdentity } from '../parts/column-look.js'
import type { ListProps } from './list-props.js'

/** The list that a file's rows go into: which columns they can fill, and what its master fills for them. */
export class ImportTarget {
  readonly source: BindingSource
  /** The columns that a person could type into a new row. */
  readonly columns: readonly GridColumn[]
  /** Those columns under the grid's captions and with no rules, for matching headers and reading cells. */
  readonly model: DataTable

  constructor(
    { dataSource, columns }: ListProps<Shape>,
    readonly wording: Wording,
  ) {
    const { table } = (this.source = dataSource)
    const { masterKey } = this
    const styles = columns ?? gridsOf(dataSource)[0]?.style.columns
    this.columns = table.columns
      .map((column) => {
        const plain = masterKey.has(column) ? { mappingName: column.name } : defaultStyle(column)
        return new GridColumn(
          styles?.find(({ mappingName }) => mappingName === column.name) ?? plain,
          column,
          wording,
        )
      })
      .filter((column) => column.isWritable(true) || masterKey.has(column.data!))
    this.model = new DataTable(table.name)
    for (const { name, caption, data } of this.columns)
      this.model.addColumn(name, {
        type: data!.type,
        precision: data!.precision,
        scale: data!.scale,
        caption,
      })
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
    return row && rowIdentity(row, this.wording)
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
        }))
        return [[name, { dataSource, valueMember: 'key', displayMember: 'text' }]]
      }),
    )
  }

  captionOf(name: string): string {
    return (
      this.columns.find((column) => column.name === name)?.caption ??
      this.source.table.getColumn(name).caption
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
    if (!source.allowNew) throw new RowbindError('InvalidOperation', this.wording.strings.importNotAllowed)
    source.endEdit()
    source.act(() => source.tracker.commitMasters())
  }

  /** Adds all of the rows or none. */
  add(staged: StagedRows): ImportResult {
    const { source } = this
    this.prepare()
    if (source.bound.mirror || source.bound.include) return this.addEach(staged)
    const { masterKey } = this
    const count = staged.numbers.length
    const keys = [...masterKey].map(([column, value]) => {
      const store = createStore(column.type)
      store.resize(count)
      for (let i = 0; i < count; i++) store.set(i, value)
      return { column, store }
    })
    const columns = [...staged.columns.filter(({ column }) => !masterKey.has(column)), ...keys]
    return applyRows(source.table, { ...staged, columns }, { allowMissingParents: this.mayLackParents })
  }

  private get mayLackParents(): boolean {
    const { core } = this.source.table
    const { masterKey } = this
    const isServed = (table: DataTable): boolean => coverageOf(table.core).extent !== 'local'
    return core.foreignKeys.some(
      ({ parentTable, childColumns }) =>
        !masterKey.has(childColumns[0]!) &&
        coverageOf(parentTable.core).extent !== 'all' &&
        (isServed(parentTable) || isServed(core.face)),
    )
  }

  /** An array needs an item for each row, and a many-to-many list a link, which only the source can make. */
  private addEach({ plan, numbers, columns, warnings }: StagedRows): ImportResult {
    const { source } = this
    const issues = new IssueList(source.table.name, plan.sheet)
    source.table.core.log.operation(() => {
      for (const [i, row] of numbers.entries()) {
        try {
          source.add(Object.fromEntries(columns.map(({ column, store }) => [column.name, store.get(i)])))
        } catch (error) {
          if (!(error instanceof RowbindError)) throw error
          issues.add({ code: error.code, row, column: error.column, message: error.message })
        }
      }
      issues.throwIfAny()
    })
    return { added: numbers.length, updated: 0, unchanged: 0, warnings }
  }
}
