'use client'
import { useId } from 'react'
import type { BindingSource, ColumnName, Shape } from 'rowbind'
import { useField } from 'rowbind/react'

/** An input of the application's own design, bound to a field. */
export function InputField<T extends Shape>({
  source,
  field,
}: {
  source: BindingSource<T>
  field: ColumnName<T>
}) {
  const { caption, error, inputProps } = useField(source, field)
  const id = useId()
  return (
    <div className="grid gap-1">
      <label htmlFor={id} className="font-medium">
        {caption}
      </label>
      <input
        {...inputProps}
        id={id}
        aria-describedby={`${id}-error`}
        className="border-input bg-card outline-primary aria-invalid:border-destructive h-9 rounded-md border px-2.5 focus-visible:outline-2"
      />
      <p id={`${id}-error`} aria-live="polite" className="text-destructive min-h-5">
        {error}
      </p>
    </div>
  )
}
