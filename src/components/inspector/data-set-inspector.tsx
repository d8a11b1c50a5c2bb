'use client'
import { type ComponentProps, type ReactElement, useCallback, useState } from 'react'
import type { DataSet, Schema } from '../../data/contract.js'
import { useToolSettings, withRef } from '../../react/contract.js'
import { classNames } from '../parts/class-names.js'
import { layOut } from './diagram-layout.js'
import { SchemaDiagram } from './schema-diagram.js'
import { TableRows } from './table-rows.js'
import { useLive } from './use-live.js'

/** The props of `DataSetInspector`. Any others go to its `<section>`. */
export interface DataSetInspectorProps<S extends Schema = Schema> extends Omit<
  ComponentProps<'section'>,
  'children'
> {
  /** The data set to show. It is never changed. */
  dataSet: DataSet<S>
}

function PlainDataSetInspector<S extends Schema>(props: DataSetInspectorProps<S>): ReactElement
function PlainDataSetInspector(props: DataSetInspectorProps): ReactElement {
  const { dataSet, className, ...rest } = props
  const { strings } = useToolSettings()
  const diagram = useLive(
    dataSet,
    useCallback(() => layOut(dataSet), [dataSet]),
  )
  const [picked, setPicked] = useState<string>()
  const name = (diagram.boxes.find((box) => box.name === picked) ?? diagram.boxes[0])?.name
  const relations = diagram.lines.filter(({ tables }) => tables.includes(name!))
  return (
    <section aria-label={strings.inspector} {...rest} className={classNames('rb-inspector', className)}>
      {name === undefined ? (
        strings.inspectorNoTables
      ) : (
        <>
          <SchemaDiagram diagram={diagram} selected={name} onSelect={setPicked} />
          {relations.length > 0 && (
            <ul aria-label={strings.inspectorRelations} className="rb-inspector-relations">
              {relations.map(({ name, text }) => (
                <li key={name}>
                  <strong>{name}</strong> {text}
                </li>
              ))}
            </ul>
          )}
          <TableRows key={name} {...{ dataSet, name }} />
        </>
      )}
    </section>
  )
}

/** For development: a live diagram of a data set, and each table's rows with their states, versions and errors. */
export const DataSetInspector = /* @__PURE__ */ withRef(PlainDataSetInspector)
