import { type ReactElement, use } from 'react'
import { type BindingSource, formatValue, type Shape } from 'rowbind'
import { useAggregate } from 'rowbind/react'
import { CURRENCY } from '../data.js'
import { LocaleContext } from './preferences.js'

interface FigureProps<T extends Shape> {
  label: string
  list: BindingSource<T>
  /** An aggregate, such as `Sum(Total)`. */
  of: string
  format?: string
}

/** A headline figure over the rows that a list shows. It is a dash until they are all loaded. */
export function Figure<T extends Shape>({ label, list, of, format = 'N0' }: FigureProps<T>): ReactElement {
  const locale = use(LocaleContext)
  const value = useAggregate(list, of)
  return (
    <div>
      <dt>{label}</dt>
      <dd>
        {value === undefined
          ? '–'
          : formatValue(value ?? 0, { type: 'decimal', format, locale, currency: CURRENCY })}
      </dd>
    </div>
  )
}
