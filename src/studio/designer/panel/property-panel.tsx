'use client'
import { type ReactElement, useEffect, useRef } from 'react'
import { useStore } from 'zustand'
import { Button } from '../../../components/contract.js'
import type { Rule } from '../../../data/contract.js'
import { focusedNear } from '../../../react/contract.js'
import { searchFor } from '../../parts/search-box.js'
import { DELETE_RULES, UPDATE_RULES } from '../dialogs/relation-dialog.js'
import { type Design, type Link, linksOf } from '../model/design.js'
import type { DesignerModel, Selection } from '../model/designer-model.js'
import { changeLink, removeLink, renameLink } from '../model/edits.js'
import { ColumnPanel } from './column-panel.js'
import { Action, CheckSetting, PartList, Section, SelectSetting, TextSetting } from './settings.js'
import { TablePanel } from './table-panel.js'

/** The tables, and the columns too once something is searched for. */
export function findParts(
  { tables }: Design,
  search: string,
): { name: string; note: string; to: Selection }[] {
  const passes = searchFor(search)
  const own = tables.flatMap(([name, { columns }], table) =>
    passes(name)
      ? { name, note: `${columns.length} ${columns.length === 1 ? 'column' : 'columns'}`, to: { table } }
      : [],
  )
  if (search.trim() === '') return own
  const columns = tables.flatMap(([note, layout], table) =>
    layout.columns.flatMap(([name], column) => (passes(name) ? { name, note, to: { table, column } } : [])),
  )
  return [...own, ...columns].slice(0, 200)
}

function SchemaPanel({
  model,
  design,
  search,
}: {
  model: DesignerModel
  design: Design
  search: string
}): ReactElement {
  const parts = findParts(design, search)
  return (
    <>
      <TextSetting
        model={model}
        label="Name"
        value={design.name ?? ''}
        placeholder="NewDataSet"
        edit={(name) => (now) => ({ ...now, name: name || undefined })}
      />
      <Section title={search.trim() ? 'Found' : 'Tables'}>
        <PartList {...{ model, parts }} />
        {parts.length === 0 && <p className="rb-studio-hint">None</p>}
      </Section>
      <p className="rb-studio-hint">Drag from one column to another to make a relation.</p>
    </>
  )
}

function LinkPanel({ model, link }: { model: DesignerModel; link: Link }): ReactElement {
  const { name, parent, child, list, constraint = true, onDelete = 'cascade', onUpdate = 'cascade' } = link
  const rules = { onDelete: undefined, onUpdate: undefined, onAcceptReject: undefined }
  return (
    <>
      <TextSetting
        model={model}
        label="Name"
        value={name}
        edit={(to) => (now) => renameLink(now, link, to)}
      />
      <dl className="rb-design-ends">
        <dt>Parent</dt>
        <dd>{`${parent.table} (${parent.columns.join(', ')})`}</dd>
        <dt>Child</dt>
        <dd>{`${child.table} (${child.columns.join(', ')})`}</dd>
      </dl>
      <Section title="Rules">
        {list === 'relations' && (
          <CheckSetting
            model={model}
            label="Each child needs its parent"
            value={constraint}
            edit={(on) => (now) => changeLink(now, link, { ...rules, constraint: on })}
          />
        )}
        {constraint && (
          <>
            <SelectSetting
              model={model}
              label="When a parent is deleted"
              value={onDelete}
              options={DELETE_RULES}
              edit={(rule) => (now) => changeLink(now, link, { onDelete: rule as Rule })}
            />
            <SelectSetting
              model={model}
              label="When its key changes"
              value={onUpdate}
              options={UPDATE_RULES}
              edit={(rule) => (now) => changeLink(now, link, { onUpdate: rule as Rule })}
            />
          </>
        )}
      </Section>
      <div className="rb-design-actions">
        <Action model={model} icon="delete" edit={(now) => removeLink(now, link)} then={{}}>
          Remove relation
        </Action>
      </div>
    </>
  )
}

/** The properties of whatever is selected. */
export function PropertyPanel({
  model,
  search,
  onRelate,
}: {
  model: DesignerModel
  search: string
  onRelate(table: string): void
}): ReactElement {
  const design = useStore(model.store, (state) => state.design)
  const { table, column, link, isNew } = useStore(model.store, (state) => state.selection)
  const element = useRef<HTMLElement>(null)
  const key = `${table} ${column} ${link}`
  const shown = useRef(key)
  useEffect(() => {
    const panel = element.current!
    if (shown.current === key) return
    shown.current = key
    panel.scrollTop = 0
    const name = isNew ? panel.querySelector('input') : null
    name?.focus()
    name?.select()
    // What had the focus has gone with the last panel.
    if (!focusedNear(panel)) panel.querySelector('h2')!.focus()
  }, [key, isNew])

  const [tableName, layout] = design.tables[table ?? -1] ?? []
  const chosen = link === undefined ? undefined : linksOf(design)[link]
  const columnName = layout?.columns[column ?? -1]?.[0]
  const [kind, title, content] = chosen
    ? ['Relation', chosen.name, <LinkPanel {...{ model }} link={chosen} />]
    : columnName !== undefined
      ? ['Column', columnName, <ColumnPanel {...{ model, design }} table={table!} column={column!} />]
      : layout
        ? ['Table', tableName, <TablePanel {...{ model, design, onRelate }} table={table!} />]
        : ['Schema', design.name ?? 'NewDataSet', <SchemaPanel {...{ model, design, search }} />]
  return (
    <aside ref={element} aria-label="Properties" className="rb-design-panel">
      <header>
        {kind !== 'Schema' && (
          <Button
            variant="quiet"
            icon="previous"
            iconOnly
            onClick={() => model.select(kind === 'Column' ? { table } : {})}
          >
            {`Back to ${kind === 'Column' ? tableName : 'the schema'}`}
          </Button>
        )}
        <h2 tabIndex={-1}>
          <small>{kind === 'Column' ? `Column of ${tableName}` : kind}</small>{' '}
          <span translate="no">{title}</span>
        </h2>
      </header>
      <div key={key}>{content}</div>
    </aside>
  )
}
