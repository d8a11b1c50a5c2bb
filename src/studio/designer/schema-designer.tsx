'use client'
import { type ComponentProps, type ReactElement, useEffect, useState } from 'react'
import { DataSet, type Schema } from '../../data/contract.js'
import { useStableCallback, withRef } from '../../react/contract.js'
import type { FileTarget } from '../parts/save-dialog.js'
import { Designer } from './designer.js'
import { dataSetOf } from './model/design.js'
import { DesignerModel } from './model/designer-model.js'

/** The props of `SchemaDesigner`. Any others go to its outermost element, which fills the height of its parent. */
export interface SchemaDesignerProps<S extends Schema = Schema> extends Omit<
  ComponentProps<'div'>,
  'children' | 'onChange'
> {
  /** What to start from, which is never changed. It is read once: give another `key` to start again. */
  schema?: S | DataSet<S>
  /** Gets an empty data set with the tables as they are, after each change to them. */
  onChange?: (dataSet: DataSet) => void
  /** Takes each file that the user saves, in place of a download. What it throws or rejects with is shown. */
  onSave?: (file: { readonly name: string; readonly text: string }) => unknown
}

function PlainSchemaDesigner<S extends Schema>(props: SchemaDesignerProps<S>): ReactElement
function PlainSchemaDesigner({ schema, onChange, onSave, ...rest }: SchemaDesignerProps): ReactElement {
  const [start] = useState(() => (schema instanceof DataSet ? schema : new DataSet(schema)))
  const [model] = useState(() => new DesignerModel(start))
  const announce = useStableCallback(() => onChange?.(dataSetOf(model.store.getState().design)))
  useEffect(
    () => model.store.subscribe((now, before) => now.design !== before.design && announce()),
    [model, announce],
  )
  const sample = useStableCallback(async () => start)
  const target: FileTarget | undefined = onSave && {
    async write(name, text) {
      await onSave({ name, text: text as string })
      return 'written'
    },
  }
  return <Designer {...rest} {...{ model, target }} fileName="schema.ts" sample={sample} />
}

/** Draws a schema and edits it, and makes a TypeScript module, an .xsd or a screen of it. */
export const SchemaDesigner = /* @__PURE__ */ withRef(PlainSchemaDesigner)
