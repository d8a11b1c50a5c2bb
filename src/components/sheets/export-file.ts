import { listIsComplete } from '../../binding/contract.js'
import { cellIsComplete } from '../../data/bulk.js'
import type { Shape } from '../../data/contract.js'
import {
  csvLines,
  loadWorkbookWriter,
  type OutputColumn,
  type OutputTable,
  pacer,
  type ProgressOptions,
  runInSlices,
  type Steps,
} from '../../sheets/contract.js'
import { ColumnLayout } from '../grid/columns/column-layout.js'
import type { Wording } from '../grid/columns/grid-column.js'
import { resolveColumns } from '../grid/columns/resolve-columns.js'
import type { AnyColumnStyle } from '../grid/grid-styles.js'
import { forestOf, gridsOf } from '../grid/mounted-grids.js'
import type { ListProps } from './list-props.js'

export type FileType = 'xlsx' | 'csv'

const XLSX_TYPE = 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet'

/** A copy of what a grid shows, since the rows may change while the file is being written. */
export function shownTable(
  { dataSource, columns: styles }: ListProps<Shape>,
  wording: Wording,
): OutputTable & { isComplete: boolean } {
  const { view, table } = dataSource
  const grid = styles ? undefined : gridsOf(dataSource)[0]?.table
  const resolved = resolveColumns(
    view,
    (styles as readonly AnyColumnStyle[] | undefined) ?? grid?.style.columns,
    [],
    wording,
    [],
  )
  const placed = new ColumnLayout(resolved, grid?.savedLayout?.columns, () => {})
    .place(0, 0)
    .filter(({ column }) => column.field !== undefined || column.style.exported)
  const inView = view.records()
  const { order } = forestOf(dataSource) ?? {}
  const records = order?.filter((index) => index < inView.length).map((index) => inView[index]!) ?? inView
  const isLocal = table.core.coverage.extent === 'local'
  let isComplete = listIsComplete(dataSource)
  const columns = placed.map(({ column: { data, caption, lookup, style } }): OutputColumn => {
    if (style.exported) {
      const { objects, rows } = table.core
      const own = style.exported(
        dataSource,
        Array.from(records, (record) => objects.rowAt(rows.owner[record]!)),
      )
      isComplete &&= own.isComplete
      return { header: caption, type: own.type, format: own.format, valueAt: (row) => own.values[row] }
    }
    const values = Array.from(records, (record) => {
      if (!data) return null
      if (!isLocal && !cellIsComplete(record, data)) {
        isComplete = false
        return null
      }
      const value = data.store.get(record)
      return lookup && value !== null ? lookup.textOf(value) : value
    })
    return {
      header: caption,
      type: lookup || !data ? 'string' : data.type,
      scale: data?.scale,
      format: typeof style.format === 'function' ? undefined : style.format,
      valueAt: (row) => values[row],
    }
  })
  return { name: table.caption, count: records.length, columns, isComplete }
}

function* csvParts(table: OutputTable, locale: string, delimiter: string | undefined): Steps<string[]> {
  const parts: string[] = []
  const isTime = pacer()
  let lines: string[] = []
  let done = 0
  for (const line of csvLines(table, { locale, delimiter, bom: true })) {
    lines.push(line)
    if (!isTime(table.columns.length)) continue
    parts.push(lines.join(''))
    yield (done += lines.length) / (table.count + 1)
    lines = []
  }
  return [...parts, ...lines]
}

export async function writeFile(
  table: OutputTable,
  fileType: FileType,
  { locale, currency }: Wording,
  progress: ProgressOptions,
  delimiter?: string,
): Promise<Blob> {
  if (fileType === 'csv')
    return new Blob(await runInSlices(csvParts(table, locale, delimiter), progress), {
      type: 'text/csv;charset=utf-8',
    })
  const { writeWorkbook } = await loadWorkbookWriter()
  return new Blob([await runInSlices(writeWorkbook([table], { locale, currency }), progress)], {
    type: XLSX_TYPE,
  })
}

export function download(file: Blob, name: string): void {
  const href = URL.createObjectURL(file)
  Object.assign(document.createElement('a'), { href, download: name }).click()
  // Safari reads the address some time after the click.
  setTimeout(() => URL.revokeObjectURL(href), 60_000)
}
