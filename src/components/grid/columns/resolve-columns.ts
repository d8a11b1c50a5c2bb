import { shallow } from 'zustand/vanilla/shallow'
import type { DataColumn, DataRelation } from '../../../data/contract.js'
import { isSameList } from '../../../react/contract.js'
import type { DataView } from '../../../views/contract.js'
import { defaultStyle } from '../../parts/column-look.js'
import type { AnyColumnStyle } from '../grid-styles.js'
import { GridColumn, withChoices, type Wording } from './grid-column.js'

/** A style for each column, but for those that tie a child list to its parent, which are the same in every row. */
function stylesFromSchema({ table, settings: { link } }: DataView): AnyColumnStyle[] {
  const linking = link?.key === table.core.primaryKey?.key ? [] : (link?.key.columns ?? [])
  return table.columns
    .filter((column) => !linking.includes(column) && column.type !== 'binary')
    .map((column) => {
      const style = defaultStyle(column)
      return { ...style, flex: style.lookup || column.type === 'string' ? 1 : 0 }
    })
}

function sameStyle(a: AnyColumnStyle, b: AnyColumnStyle): boolean {
  const flat = ({ lookup, ...rest }: AnyColumnStyle): object => ({
    ...rest,
    ...lookup,
    dataSource: null,
    format: null,
  })
  return (
    shallow(flat(a), flat(b)) &&
    shallow(a.format, b.format) &&
    isSameList(a.lookup?.dataSource, b.lookup?.dataSource)
  )
}

/** A grid's columns. Those of `previous` whose style is as it was are kept, and if all are, so is the array. */
export function resolveColumns(
  view: DataView,
  styles: readonly AnyColumnStyle[] | undefined,
  links: readonly DataRelation[],
  wording: Wording,
  previous: readonly GridColumn[],
): readonly GridColumn[] {
  const before = new Map(previous.map((column) => [column.style.id ?? column.style.mappingName, column]))
  const resolve = (style: AnyColumnStyle, data?: DataColumn, relation?: DataRelation): GridColumn => {
    const old = before.get(style.id ?? style.mappingName)
    const fits = old && old.data === data && old.relation === relation && shallow(old.wording, wording)
    const sameCaption = !data || old?.caption === (style.headerText ?? data.caption)
    return fits && sameCaption && sameStyle(old.style, withChoices(style, data))
      ? old
      : new GridColumn(style, data, wording, old, relation)
  }
  const all = [
    ...(styles ?? stylesFromSchema(view)).map((style) =>
      resolve(
        style,
        style.mappingName === undefined ? undefined : view.table.core.columns.find(style.mappingName),
      ),
    ),
    ...links.map((relation) =>
      resolve(
        { id: `Child(${relation.name})`, headerText: captionOfRelation(relation), pinned: 'end' },
        undefined,
        relation,
      ),
    ),
  ]
  const columns = [...new Map(all.map((column) => [column.name, column])).values()]
  return shallow(columns, previous) ? previous : columns
}

/** The child table's caption, unless that would not tell this relation from another. */
export function captionOfRelation({ name, parentTable, childTable }: DataRelation): string {
  const alike = parentTable.childRelations.filter((other) => other.childTable === childTable)
  return alike.length > 1 || childTable === parentTable ? name : childTable.caption
}
