import {
  type ChildRelationName,
  childrenAreLoaded,
  childrenOf,
  type ChildShape,
  checkOptions,
  type DataColumn,
  type DataRelation,
  type DataRow,
  type Inputs,
  isComplete,
  linksToParents,
  parentOf,
  relationOf,
  type Shape,
  storedColumns,
  supplierOf,
  type TableCore,
} from '../data/contract.js'
import type { DataRowView } from '../views/contract.js'
import type { BindingSourceClass } from './binding-source.js'
import { requireAllowed } from './source-rows.js'

/** A relation whose children are copied, by name, or with further relations to follow from them. */
type ChildrenOption<T extends Shape = Shape, R = ChildRelationName<T>> =
  R extends ChildRelationName<T>
    ? R | { readonly relation: R; readonly include?: readonly ChildrenOption<ChildShape<T, R>>[] }
    : never

/** What to copy along with a row, and how the copy differs. */
export interface DuplicateOptions<T extends Shape = Shape> {
  /** The relations whose children are copied too. */
  readonly include?: readonly ChildrenOption<T>[]
  /** Replaces some of the row's values, such as a key that the user chooses. */
  readonly values?: Partial<Inputs<T>>
}

interface Branch {
  readonly relation: DataRelation
  readonly branches: readonly Branch[]
}

type Values = Record<string, unknown>

function branchesOf(table: TableCore, include: readonly ChildrenOption[]): Branch[] {
  if (!Array.isArray(include)) throw table.error('Argument', 'include takes an array of relation names.')
  return include.map((option: ChildrenOption) => {
    const given = typeof option === 'string' ? { relation: option, include: [] } : option
    const relation = relationOf(table, 'parent', given.relation)
    return { relation, branches: branchesOf(relation.childKey.table, given.include ?? []) }
  })
}

/** The first request that a whole copy of these rows still needs. */
function nextLoad(rows: readonly DataRow[], branches: readonly Branch[]): (() => Promise<void>) | undefined {
  const table = rows[0]?.table.core
  if (!table) return undefined
  const missing = storedColumns(table).filter((column) => rows.some((row) => !isComplete(row, column)))
  if (missing.length > 0) {
    return async () => {
      await supplierOf(table).loadColumns(rows, missing)
      const lacking = missing.find((column) => rows.some((row) => !isComplete(row, column)))
      if (lacking)
        throw table.error(
          'InvalidOperation',
          `${table.name}.${lacking.name} could not be loaded, so nothing was copied.`,
        )
    }
  }
  for (const { relation, branches: further } of branches) {
    const parents = rows.filter((row) => !childrenAreLoaded(row, relation))
    if (parents.length > 0) return () => supplierOf(relation.childKey.table).loadChildren(parents, relation)
    const load = nextLoad(
      rows.flatMap((row) => childrenOf(row, relation, 'current')),
      further,
    )
    if (load) return load
  }
  return undefined
}

/** A row's values without those that no other row may have. `kept` columns stay in any case. */
function valuesOf(row: DataRow, given: Values, kept: readonly DataColumn[] = []): Values {
  const { core } = row.table
  const isFresh = (column: DataColumn): boolean => column.autoIncrement !== undefined || column.generated
  const clashing = core.uniques
    .filter(({ columns }) => !columns.some((column) => isFresh(column) || Object.hasOwn(given, column.name)))
    .flatMap(({ columns }) => columns.filter((column) => !kept.includes(column)))
  const copied = storedColumns(core).filter((column) => !isFresh(column) && !clashing.includes(column))
  const guids = clashing.filter(({ type, allowNull }) => type === 'guid' && !allowNull)
  return {
    ...Object.fromEntries(copied.map((column) => [column.name, row.get(column, 'current')])),
    ...Object.fromEntries(guids.map(({ name }) => [name, crypto.randomUUID()])),
    ...given,
  }
}

function copyChildren(parent: DataRow, branches: readonly Branch[], copies: Map<DataRow, DataRow>): void {
  const made = new Set(copies.values())
  const visit = (row: DataRow, { relation, branches: further }: Branch): void => {
    const { childColumns, parentColumns, childTable } = relation
    const link = Object.fromEntries(
      childColumns.map(({ name }, i) => [name, copies.get(row)!.get(parentColumns[i]!)]),
    )
    for (const child of childrenOf(row, relation, 'current').filter((each) => !made.has(each))) {
      if (!copies.has(child)) made.add(copies.set(child, childTable.add(valuesOf(child, link))).get(child)!)
      for (const branch of further) visit(child, branch)
    }
  }
  for (const branch of branches) visit(parent, branch)
  // Rows that referred to each other have copies that do.
  for (const [row, copy] of copies) {
    for (const link of linksToParents(row.table.core)) {
      const target = copies.get(parentOf(copy, link, 'current')!)
      if (target)
        link.childKey.columns.forEach((column, i) => copy.set(column, target.get(link.parentKey.columns[i]!)))
    }
  }
}

/** See `BindingSource.duplicate`. */
export async function duplicateRow(
  source: BindingSourceClass,
  options: DuplicateOptions,
): Promise<DataRowView> {
  checkOptions(options, ['include', 'values'], 'duplicate')
  const { view } = source
  const { core } = view.table
  const branches = branchesOf(core, options.include ?? [])
  requireAllowed(source, source.allowNew, 'new rows')
  source.endEdit()
  const row = source.current?.row
  const requireRow = (): DataRow => {
    if (row?.hasVersion('current')) return row
    throw core.error(
      'InvalidOperation',
      row
        ? `The row of ${core.name} was deleted before it could be copied.`
        : `This list of ${core.name} has no row to copy.`,
    )
  }
  for (let load; (load = nextLoad([requireRow()], branches));) await load()

  const original = requireRow()
  const values = valuesOf(original, { ...options.values }, view.settings.link?.key.columns)
  // Someone who has gone on meanwhile is left where they are.
  const movesThere = source.current?.row === original && !source.tracker.hasEdit
  const hasChildren = branches.some(({ relation }) => childrenOf(original, relation, 'current').length > 0)
  return source.act(() =>
    core.log.operation(() => {
      const item = movesThere ? source.addNew(values) : undefined
      const copy = item?.row ?? view.table.newRow(values)
      const blank = storedColumns(core).find((column) => !column.allowNull && copy.isNull(column))
      if (blank && item && !hasChildren) return item
      if (blank)
        throw core.error(
          'NoNullAllowed',
          `A copy of this row of ${core.name} needs its own ${blank.name}. Give it in duplicate's values.`,
        )
      if (item) source.endEdit()
      else view.table.add(copy)
      copyChildren(original, branches, new Map([[original, copy]]))
      return view.itemFor(copy)
    }),
  )
}
