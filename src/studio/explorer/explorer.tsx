'use client'
import { type ComponentProps, type ReactElement, useState } from 'react'
import { commitPendingEdits, sourcesOn } from '../../binding/contract.js'
import { Alert, classNames, ConflictDialog } from '../../components/contract.js'
import type { DataRow, DataTable } from '../../data/contract.js'
import { errorText, withRef } from '../../react/contract.js'
import { TableList } from './table-list.js'
import { isView } from './table-look.js'
import { TableScreen, type Workspace } from './table-screen.js'
import { useStrings } from './use-strings.js'

interface ExplorerProps extends ComponentProps<'div'> {
  readonly workspace: Workspace
  /** The table that is open at first. */
  readonly defaultTable?: string | undefined
  onTableChange?(name: string): void
}

function PlainExplorer({
  workspace,
  defaultTable,
  onTableChange,
  className,
  ...rest
}: ExplorerProps): ReactElement {
  const { saver, server } = workspace
  const { dataSet } = saver
  const strings = useStrings()
  const tables = dataSet.core.tables.items.map(({ face }) => face)
  const [place, setPlace] = useState<{ name?: string | undefined; row?: DataRow | undefined }>({
    name: defaultTable,
  })
  const [showsChanges, setShowsChanges] = useState(false)
  const [refusal, setRefusal] = useState<string>()
  const table =
    tables.find(({ name }) => name === place.name) ?? tables.find((each) => !isView(each)) ?? tables[0]

  const open = (next: DataTable, row?: DataRow): void => {
    try {
      commitPendingEdits(dataSet.core)
    } catch (error) {
      return setRefusal(errorText(error, strings))
    }
    setRefusal(undefined)
    setPlace({ name: next.name, row })
    onTableChange?.(next.name)
  }
  const goTo = (row: DataRow): void => {
    if (
      !sourcesOn(row.table.core).some(
        ({ current, table: own }) =>
          current?.row === row &&
          (own === table || own.parentRelations.some(({ parentTable }) => parentTable === table)),
      )
    )
      open(row.table, row)
  }
  return (
    <div {...rest} className={classNames('rb-studio rb-explorer', className)}>
      <div className="rb-explorer-layout">
        <TableList {...{ dataSet, tables }} selected={table} onSelect={open} />
        <div className="rb-explorer-main">
          <Alert text={refusal} onDismiss={() => setRefusal(undefined)} />
          {table ? (
            <TableScreen
              key={table.name}
              {...{ workspace, table, showsChanges }}
              wanted={place.row}
              onShowChanges={setShowsChanges}
              onGoTo={goTo}
            />
          ) : (
            <p className="rb-studio-empty">{strings.explorerNoTables}</p>
          )}
        </div>
      </div>
      {server && <ConflictDialog adapter={server} />}
    </div>
  )
}

/** A data set's tables, one at a time. Unsaved changes stay as the user goes from one to another, and are saved together. */
export const Explorer = /* @__PURE__ */ withRef(PlainExplorer)
