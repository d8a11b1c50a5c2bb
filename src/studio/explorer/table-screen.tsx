'use client'
import { type ReactElement, useEffect, useMemo, useState } from 'react'
import type { RestAdapter } from '../../adapters/contract.js'
import type { BindingSource } from '../../binding/contract.js'
import {
  BindingNavigator,
  Button,
  ComboBox,
  DataForm,
  DataGrid,
  ExportButton,
  ImportDialog,
  PictureBox,
  type SavingAdapter,
  TextBox,
  UnsavedChanges,
} from '../../components/contract.js'
import type { DataRelation, DataRow, DataTable } from '../../data/contract.js'
import { useAttempt, useBindingSource, usePendingChanges } from '../../react/contract.js'
import type { UndoHistory } from '../../undo/contract.js'
import { StudioIcon } from '../parts/studio-icon.js'
import { Tabs } from '../parts/tabs.js'
import { readJsonText, writeJsonText } from './json-text.js'
import { columnsFor, hasKey, isView, lookupFor } from './table-look.js'
import { type FirstRows, useServerRows } from './use-server-rows.js'
import { useStrings } from './use-strings.js'

/** What all of an explorer's screens share. */
export interface Workspace {
  readonly saver: SavingAdapter
  /** Undefined where every row is in the data set. */
  readonly server: RestAdapter | undefined
  readonly history: UndoHistory
  readonly readOnly: boolean
}

interface TableScreenProps {
  readonly workspace: Workspace
  readonly table: DataTable
  /** A row to move to. */
  readonly wanted: DataRow | undefined
  readonly showsChanges: boolean
  onShowChanges(showsChanges: boolean): void
  onGoTo(row: DataRow): void
}

function rightsOn(
  table: DataTable,
  { readOnly }: Workspace,
): { allowNew: boolean; allowEdit: boolean; allowRemove: boolean } {
  const allows = !readOnly && hasKey(table)
  return { allowNew: allows, allowEdit: allows, allowRemove: allows }
}

function KeylessNote({
  table,
  rows,
}: {
  table: DataTable
  rows: FirstRows | undefined
}): ReactElement | null {
  const strings = useStrings()
  if (hasKey(table)) return null
  return (
    <div className="rb-explorer-note">
      <StudioIcon name="lock" />
      <p>{isView(table) ? strings.explorerIsView : strings.explorerNoKey}</p>
      {rows && rows.loaded < rows.total && (
        <>
          <span role="status">{strings.explorerFirstRows(rows.loaded, rows.total)}</span>
          <Button disabled={rows.isLoading} onClick={rows.loadMore}>
            {strings.explorerMoreRows}
          </Button>
        </>
      )}
    </div>
  )
}

function Details({
  workspace,
  master,
  relation,
}: {
  workspace: Workspace
  master: BindingSource
  relation: DataRelation
}): ReactElement {
  const { server } = workspace
  const table = relation.childTable
  const source = useBindingSource(master, relation.name, rightsOn(table, workspace))
  const rows = useServerRows(source, server)
  const columns = useMemo(() => columnsFor(table, server, relation), [table, server, relation])
  return (
    <>
      <KeylessNote {...{ table, rows }} />
      <DataGrid
        dataSource={source}
        aria-label={titleOf(relation)}
        columns={columns}
        height="100%"
        loading={rows?.isLoading}
        error={rows?.error}
      />
    </>
  )
}

/** The child table's caption, with its columns where that alone would not tell two relations apart. */
function titleOf({ parentTable, childTable, childColumns }: DataRelation): string {
  const isPlain =
    childTable !== parentTable &&
    parentTable.childRelations.filter((other) => other.childTable === childTable).length === 1
  return isPlain
    ? childTable.caption
    : `${childTable.caption} (${childColumns.map(({ caption }) => caption).join(', ')})`
}

function RecordForm({
  source,
  server,
}: {
  source: BindingSource
  server: RestAdapter | undefined
}): ReactElement {
  const { table } = source
  const overrides = useMemo(() => {
    const controls = table.columns.flatMap((column) => {
      const bound = { source, field: column.name }
      if (column.type === 'binary') return [[column.name, <PictureBox {...bound} height={120} />] as const]
      if (column.type === 'object')
        return [
          [
            column.name,
            <TextBox {...bound} multiline format={writeJsonText} parse={readJsonText} />,
          ] as const,
        ]
      const lookup = lookupFor(column, server)
      return lookup ? [[column.name, <ComboBox {...bound} {...(lookup as object)} />] as const] : []
    })
    return Object.fromEntries(controls)
  }, [source, table, server])
  return <DataForm source={source} fields={table.columns.map(({ name }) => name)} overrides={overrides} />
}

/** One table: its rows, the current one as a form, and that row's children. */
export function TableScreen({
  workspace,
  table,
  wanted,
  showsChanges,
  onShowChanges,
  onGoTo,
}: TableScreenProps): ReactElement {
  const { saver, server, history, readOnly } = workspace
  const strings = useStrings()
  const attempt = useAttempt()
  const rights = rightsOn(table, workspace)
  const source = useBindingSource(table, undefined, rights)
  const rows = useServerRows(source, server)
  const columns = useMemo(() => columnsFor(table, server), [table, server])
  const unsaved = usePendingChanges(saver.dataSet)
  const [detail, setDetail] = useState(0)
  const [isImporting, setImporting] = useState(false)
  const relations = table.childRelations
  const relation = relations[detail]

  useEffect(() => {
    if (!wanted?.hasVersion('current')) return
    attempt(() => {
      if (source.indexOf(wanted) < 0) source.bound.remote?.admit(wanted)
      if (source.indexOf(wanted) >= 0) source.moveTo(source.indexOf(wanted))
    })
  }, [source, wanted, attempt])
  // The navigator shows what went wrong.
  const refresh = (): unknown =>
    rows
      ? rows.reload()
      : Promise.all(
          [table, ...(relation && hasKey(relation.childTable) ? [relation.childTable] : [])].map(({ name }) =>
            server!.refresh(name),
          ),
        ).catch(() => {})

  const changesTab = (
    <>
      {strings.explorerChanges}{' '}
      {unsaved > 0 && (
        <span className="rb-badge" data-tone="warning">
          {unsaved}
        </span>
      )}
    </>
  )
  return (
    <section className="rb-explorer-screen" aria-label={table.caption}>
      <header>
        <h2 translate="no">{table.caption}</h2>
        {server && (
          <Button variant="quiet" onClick={refresh}>
            <StudioIcon name="refresh" />
            {strings.explorerRefresh}
          </Button>
        )}
        {rights.allowNew && (
          <Button icon="upload" onClick={() => setImporting(true)}>
            {strings.explorerImport}
          </Button>
        )}
        <ExportButton dataSource={source} />
      </header>
      <BindingNavigator source={source} {...(!readOnly && { adapter: saver, history })} />
      <div className="rb-explorer-body">
        <div className="rb-explorer-lists">
          <KeylessNote {...{ table, rows }} />
          <DataGrid
            dataSource={source}
            aria-label={table.caption}
            columns={columns}
            height="100%"
            filterRow
            loading={rows?.isLoading}
            error={rows?.error}
          />
          {relation && (
            <Tabs
              label={strings.explorerDetails}
              tabs={relations.map(titleOf)}
              selected={detail}
              onSelect={(index) => attempt(() => (source.endEdit(), setDetail(index)))}
              className="rb-explorer-details"
            >
              <Details key={relation.name} master={source} {...{ workspace, relation }} />
            </Tabs>
          )}
        </div>
        <Tabs
          label={strings.explorerPanel}
          tabs={readOnly ? [strings.explorerRecord] : [strings.explorerRecord, changesTab]}
          selected={Number(showsChanges)}
          onSelect={(index) => onShowChanges(index === 1)}
          className="rb-explorer-side"
        >
          {showsChanges ? (
            <UnsavedChanges adapter={saver} onGoTo={onGoTo} />
          ) : (
            <RecordForm {...{ source, server }} />
          )}
        </Tabs>
      </div>
      <ImportDialog dataSource={source} open={isImporting} onClose={() => setImporting(false)} />
    </section>
  )
}
