'use client'
import { type ReactElement, useEffect, useMemo } from 'react'
import type { BindingSource } from '../../../binding/contract.js'
import {
  detailTitle,
  screenColumns,
  screenOverrides,
  type ScreenPlan,
  titleOf,
} from '../../../codegen/contract.js'
import { BindingNavigator, DataForm, DataGrid } from '../../../components/contract.js'
import { type DataRelation, type DataSet, storedColumns } from '../../../data/contract.js'
import { useBindingSource, useErrorReporter } from '../../../react/contract.js'
import { RowbindError } from '../../../values/contract.js'

/** Gives some of the source's rows of a table, with their parents and these children. It reads, and changes nothing. */
export type Sampler = (table: string, relations: readonly string[]) => Promise<DataSet>

const MOST_ROWS = 1000

/** Takes whatever of the sample still fits the design, whose tables, columns and rules may be others by now. */
function loadSample(dataSet: DataSet, sample: DataSet): void {
  const tryTo = (action: () => unknown): void => {
    try {
      action()
    } catch (error) {
      if (!(error instanceof RowbindError)) throw error
    }
  }
  dataSet.enforceConstraints = false
  for (const table of dataSet.core.tables.items) {
    const own = sample.core.tables.exactly(table.name)?.face
    const names = storedColumns(table)
      .map(({ name }) => name)
      .filter((name) => own?.hasColumn(name))
    const rows = own?.select().slice(0, MOST_ROWS) ?? []
    tryTo(() =>
      table.face.load(rows.map((row) => Object.fromEntries(names.map((name) => [name, row.get(name)])))),
    )
  }
  tryTo(() => (dataSet.enforceConstraints = true))
}

function Detail({
  master,
  relation,
  title,
}: {
  master: BindingSource
  relation: DataRelation
  title: string
}): ReactElement {
  const own = master.table.childRelations.find(({ name }) => name === relation.name)!
  return (
    <>
      <h4>{title}</h4>
      <DataGrid
        dataSource={useBindingSource(master, relation.name)}
        aria-label={title}
        height={200}
        columns={screenColumns(own.childTable, own)}
      />
    </>
  )
}

/** The components that `formCode` writes for a plan, running on a data set of their own. */
export function ScreenPreview({
  plan,
  sample,
}: {
  plan: ScreenPlan
  sample: Sampler | undefined
}): ReactElement {
  const { table, layout, details } = plan
  const report = useErrorReporter()
  const dataSet = useMemo(() => table.dataSet!.clone(), [table])
  const master = useBindingSource(dataSet, table.name)
  useEffect(() => {
    let isWanted = true
    const relations = table.childRelations.map(({ name }) => name)
    sample?.(table.name, relations)
      .then((rows) => isWanted && dataSet.batch(() => loadSample(dataSet, rows)))
      .catch(report)
    return () => void (isWanted = false)
  }, [dataSet, table, sample, report])
  const title = titleOf(table)
  return (
    <section className="rb-design-preview" aria-label="The running screen">
      <h3>{title}</h3>
      <BindingNavigator source={master} />
      {layout !== 'form' && (
        <DataGrid
          dataSource={master}
          aria-label={title}
          height={220}
          readOnly={layout === 'both'}
          columns={screenColumns(master.table)}
        />
      )}
      {layout !== 'grid' && <DataForm source={master} overrides={screenOverrides(master.table)} />}
      {details.map((relation) => (
        <Detail key={relation.name} {...{ master, relation }} title={detailTitle(relation, details)} />
      ))}
    </section>
  )
}
