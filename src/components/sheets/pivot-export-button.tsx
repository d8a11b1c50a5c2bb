'use client'
import { type ReactElement, useContext } from 'react'
import { withRef } from '../../react/contract.js'
import type { OutputColumn, OutputTable } from '../../sheets/contract.js'
import { RowbindError } from '../../values/contract.js'
import type { PivotWording } from '../pivot/axis.js'
import type { CrossTab, Heading } from '../pivot/cross-tab.js'
import { PivotContext } from '../pivot/pivot-context.js'
import { DownloadButton, type ExportButtonProps } from './export-button.js'

/** The props of `PivotExportButton`, which are those of `ExportButton` without a list. */
export type PivotExportButtonProps = Omit<ExportButtonProps, 'dataSource' | 'columns'>

/** A cross-tab as a plain table: a column for each row field, and one for each figure. Totals follow what they add up. */
function flatten(tab: CrossTab, name: string, { strings }: PivotWording): OutputTable {
  const { rows: axes, measures } = tab.layout
  const root = tab.rows.at(-1)!
  const rows = [...root.descendants('after'), root]
  const textsOf = ({ path, children }: Heading): string[] => {
    if (path.length === 0) return [strings.pivotTotal]
    return path.map(({ text }, i) =>
      children.size > 0 && i === path.length - 1 ? strings.pivotTotalOf(text) : text,
    )
  }
  const headings = axes.map(({ look }, level): OutputColumn => ({
    header: look.caption,
    type: 'string',
    valueAt: (row) => textsOf(rows[row]!)[level] ?? null,
  }))
  const figures = tab.columns.flatMap((column) =>
    measures.map(({ caption, type, format }, m): OutputColumn => {
      const above = tab.columns.length > 1 ? textsOf(column) : []
      const header = (measures.length > 1 || above.length === 0 ? [...above, caption] : above).join(' / ')
      return { header, type, format, valueAt: (row) => tab.valueAt(rows[row]!, column, m) ?? null }
    }),
  )
  return { name, count: rows.length, columns: [...headings, ...figures] }
}

function PlainPivotExportButton(props: PivotExportButtonProps): ReactElement {
  const pivot = useContext(PivotContext)
  if (!pivot) throw new RowbindError('Argument', 'A PivotExportButton must be a child of a PivotGrid.')
  const { tab, name, wording } = pivot
  return (
    <DownloadButton
      {...props}
      disabled={props.disabled || !tab}
      readTable={() => ({ ...flatten(tab!, name, wording), isComplete: true })}
    />
  )
}

/** Downloads every figure of the `PivotGrid` that it is a child of. */
export const PivotExportButton = /* @__PURE__ */ withRef(PlainPivotExportButton)
