import type { ReactElement } from 'react'
import type { BindingSource, Shape } from 'rowbind'
import { useAggregate, useFormatValue } from 'rowbind/react'

interface FigureProps<T extends Shape> {
  label: string
  list: BindingSource<T>
  /** An aggregate, such as `Sum(Total)`. */
  of: string
  format?: string
}

/** A headline figure over the rows that a list shows. It is a dash until they are all loaded. */
export function Figure<T extends Shape>({ label, list, of, format = 'N0' }: FigureProps<T>): ReactElement {
  const formatValue = useFormatValue()
  const value = useAggregate(list, of)
  return (
    <div>
      <dt>{label}</dt>
      <dd>{value === undefined ? '–' : formatValue(value ?? 0, { type: 'decimal', format })}</dd>
    </div>
  )
}
