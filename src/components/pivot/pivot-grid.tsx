'use client'
import { type ReactElement, useCallback, useId, useMemo, useState } from 'react'
import { BindingSourceClass, CurrencyManager } from '../../binding/contract.js'
import type { DataTable, Schema, Shape } from '../../data/contract.js'
import {
  defaultPivotStrings,
  errorText,
  isSameList,
  useFromSource,
  usePendingChanges,
  useSelected,
  useSettings,
  withRef,
} from '../../react/contract.js'
import { listFilter } from '../../remote/contract.js'
import { Button } from '../parts/button.js'
import { classNames } from '../parts/class-names.js'
import { Icon } from '../parts/icon.js'
import { Pager, pageStart } from '../parts/pager.js'
import { Axis, type PivotWording } from './axis.js'
import { CrossTab, type Heading, MAX_COLUMNS, MAX_GROUPS, type PivotLayout } from './cross-tab.js'
import { DrillDialog } from './drill-dialog.js'
import { Measure } from './measure.js'
import { PivotContext } from './pivot-context.js'
import { PivotTable } from './pivot-table.js'
import type { PivotField, PivotGridProps, PivotValue } from './pivot-types.js'
import { useLocalGroups } from './use-local-groups.js'
import { useServerGroups } from './use-server-groups.js'

/** About how many cells are drawn at once. */
const CELLS_ON_A_PAGE = 4000

interface Fields {
  readonly rows: readonly PivotField[]
  readonly columns: readonly PivotField[]
  readonly values: readonly PivotValue[]
}

const allOf = (filters: readonly string[]): string => {
  const given = filters.filter((text) => text.trim() !== '')
  return given.map((text) => (given.length > 1 ? `(${text})` : text)).join(' AND ')
}

function isSameFields(a: Fields, b: Fields): boolean {
  const text = (fields: Fields): string =>
    JSON.stringify(fields, (name, value: unknown) => (name === 'dataSource' ? undefined : value))
  const lists = ({ rows, columns }: Fields): unknown[] =>
    [...rows, ...columns].map(({ lookup }) => lookup?.dataSource)
  return text(a) === text(b) && lists(a).every((list, i) => isSameList(list, lists(b)[i]))
}

/** It stays the same object for as long as the fields say the same, although they are as a rule written inline. */
function useLayout(table: DataTable, props: PivotGridProps, wording: PivotWording): PivotLayout {
  const named = (fields: PivotGridProps['rows'] = []): PivotField[] =>
    fields.map((field) => (typeof field === 'string' ? { mappingName: field } : field))
  const values = props.values?.length ? props.values : [{ aggregate: 'count' } as const]
  const given = { rows: named(props.rows), columns: named(props.columns), values }
  const [kept, keep] = useState<Fields>(given)
  const fields = isSameFields(kept, given) ? kept : given
  if (fields !== kept) keep(fields)
  return useMemo(
    () => ({
      rows: fields.rows.map((field) => new Axis(table, field, wording)),
      columns: fields.columns.map((field) => new Axis(table, field, wording)),
      measures: fields.values.map((value) => new Measure(table, value, wording)),
    }),
    [table, fields, wording],
  )
}

/** Differs whenever a list that names the headings does. */
function useNames({ rows, columns }: PivotLayout): unknown {
  const lists = useMemo(
    () => [...rows, ...columns].flatMap(({ look }) => look.lookup?.list ?? []),
    [rows, columns],
  )
  const subscribe = useCallback(
    (listener: () => void) => {
      const stops = lists.map((list) => list.subscribe(listener))
      return () => stops.forEach((stop) => stop())
    },
    [lists],
  )
  const contents = useSelected(subscribe, () => lists.map((list) => list.getContents()))
  const [kept, keep] = useState(contents)
  const isSame = kept.length === contents.length && kept.every((each, i) => each === contents[i])
  if (!isSame) keep(contents)
  return isSame ? kept : contents
}

function PlainPivotGrid<T extends Shape, S extends Schema>(props: PivotGridProps<T, S>): ReactElement
function PlainPivotGrid(props: PivotGridProps): ReactElement {
  // prettier-ignore
  const {
    dataSource, rows, columns, values, filter = '', adapter, caption, height, detailColumns, onDrillDown, className, style,
    children, ...rest
  } = props
  const { locale, currency, strings: given } = useSettings()
  const wording = useMemo(
    () => ({ locale, currency, strings: { ...defaultPivotStrings, ...given } }),
    [locale, currency, given],
  )
  const { strings } = wording
  const source = useMemo(
    () =>
      dataSource instanceof CurrencyManager
        ? dataSource
        : new BindingSourceClass(dataSource, undefined, {}, {}),
    [dataSource],
  )
  const table = useFromSource(source, () => source.table)
  const layout = useLayout(table, { dataSource, rows, columns, values }, wording)
  const local = useLocalGroups(source, filter, adapter ? undefined : layout)
  const listed = useFromSource(source, () => (adapter ? listFilter(source.bound) : ''))
  const server = useServerGroups(
    adapter,
    source,
    listed === undefined ? listed : allOf([listed, filter]),
    layout,
  )
  const groups = adapter ? server.groups : local
  const hasUnsaved = usePendingChanges(adapter?.dataSet) > 0
  const names = useNames(layout)
  const tab = useMemo(() => {
    const made = typeof groups === 'string' || !names ? undefined : new CrossTab(layout, groups)
    return made && made.columns.length * layout.measures.length <= MAX_COLUMNS ? made : undefined
  }, [layout, groups, names])
  const [wantedStart, setStart] = useState(0)
  const [drilled, setDrilled] = useState<{ filter: string; title: string }>()
  const captionId = useId()
  const name = typeof caption === 'string' ? caption : (rest['aria-label'] ?? table.caption)
  const context = useMemo(() => ({ tab, name, wording }), [tab, name, wording])

  const open = (row: Heading, column: Heading): void => {
    const path = [...row.path, ...column.path]
    const title =
      path.map(({ axis, text }) => strings.fieldError(axis!.look.caption, text)).join(', ') ||
      strings.pivotAllRows
    ;(onDrillDown ?? setDrilled)({
      title,
      filter: allOf([filter, ...path.map(({ axis, head }) => axis!.filterFor(head))]),
    })
  }
  const count = (tab?.rows.length ?? 1) - 1
  const size = Math.max(
    20,
    Math.min(200, Math.floor(CELLS_ON_A_PAGE / ((tab?.columns.length ?? 1) * layout.measures.length))),
  )
  const start = pageStart(wantedStart, size, count)
  const note = tab
    ? tab.isEmpty && strings.gridEmpty
    : groups === 'loading'
      ? strings.listLoading
      : groups === 'missing'
        ? server.error === undefined
          ? strings.notLoaded
          : errorText(server.error, strings)
        : strings.pivotTooLarge(MAX_GROUPS, MAX_COLUMNS)
  return (
    <div
      className={classNames('rb-pivot-frame', className)}
      style={style}
      aria-busy={groups === 'loading' || server.isStale || undefined}
    >
      {(caption || children || adapter) && (
        <div className="rb-pivot-bar">
          <span id={captionId} className="rb-pivot-caption">
            {caption}
          </span>
          {hasUnsaved && <small>{strings.pivotSavedOnly}</small>}
          {adapter && (
            <Button variant="quiet" icon={server.isStale ? 'busy' : undefined} onClick={server.refresh}>
              {strings.pivotRefresh}
            </Button>
          )}
          <PivotContext.Provider value={context}>{children}</PivotContext.Provider>
        </div>
      )}
      {tab && !note && (
        <div className="rb-pivot-scroller" style={{ maxHeight: height }}>
          <PivotTable
            aria-labelledby={caption && rest['aria-label'] === undefined ? captionId : undefined}
            {...rest}
            {...{ tab, start, strings }}
            lines={[...tab.rows.slice(start, Math.min(start + size, count)), tab.rows.at(-1)!]}
            onOpen={open}
          />
        </div>
      )}
      <div role="status" className="rb-pivot-note">
        {groups === 'loading' && <Icon name="busy" />}
        {note}
      </div>
      <Pager {...{ start, size, count }} onMove={setStart} />
      {drilled && (
        <DrillDialog
          {...{ source, adapter }}
          title={drilled.title}
          filter={allOf([listed ?? 'false', drilled.filter])}
          columns={detailColumns}
          closeText={strings.pivotClose}
          onClose={() => setDrilled(undefined)}
        />
      )}
    </div>
  )
}

/** A read-only cross-tab: rows by columns, with totals. Enter or a double click on a cell shows the rows behind it. */
export const PivotGrid = /* @__PURE__ */ withRef(PlainPivotGrid)
