const pivotStrings = {
  pivotTotal: 'Total',
  pivotTotalOf: (heading: string) => `${heading} total`,
  pivotRowCount: 'Rows',
  pivotValue: (aggregate: 'sum' | 'avg' | 'min' | 'max' | 'count', caption: string) =>
    `${{ sum: 'Sum', avg: 'Average', min: 'Least', max: 'Greatest', count: 'Count' }[aggregate]} of ${caption}`,
  pivotQuarter: (year: string, quarter: number) => `${year} Q${quarter}`,
  pivotAllRows: 'All rows',
  pivotClose: 'Close',
  pivotRefresh: 'Refresh',
  pivotSavedOnly: 'Unsaved changes are not counted',
  pivotTooLarge: (groups: number, columns: number) =>
    `This would have more than ${groups.toLocaleString('en-US')} figures or ${columns} columns. Filter the rows, or group them more coarsely.`,
}

export type PivotStrings = typeof pivotStrings

/** Only `PivotGrid` loads these, so they are optional among the `Strings`. */
export const defaultPivotStrings: Readonly<PivotStrings> = { ...pivotStrings }
