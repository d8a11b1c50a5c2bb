'use client'
import { type ReactElement, useState } from 'react'
import { Button } from '../../../components/contract.js'
import { StudioIcon } from '../../parts/studio-icon.js'
import { type Design, freeName, linksOf, sameNames, uniquesOf } from '../model/design.js'
import type { DesignerModel, Edit } from '../model/designer-model.js'
import {
  addColumn,
  addUnique,
  changeTable,
  removeTable,
  removeUnique,
  renameTable,
  setPrimaryKey,
} from '../model/edits.js'
import { KeyDialog } from './key-dialog.js'
import { LockSettings } from './lock-settings.js'
import { Action, PartList, Refusal, Section, SelectSetting, TextSetting } from './settings.js'

interface TableProps {
  readonly model: DesignerModel
  readonly design: Design
  readonly table: number
}

export function AddColumn({ model, design, table }: TableProps): ReactElement {
  const [name, { columns }] = design.tables[table]!
  return (
    <Action
      model={model}
      icon="add"
      edit={(now) => addColumn(now, name, freeName('Column', now.tables[table]![1].columns))}
      then={{ table, column: columns.length, isNew: true }}
    >
      Add column
    </Action>
  )
}

function Keys({ model, design, table }: TableProps): ReactElement {
  const [name, layout] = design.tables[table]!
  const [isAdding, setAdding] = useState(false)
  const [error, setError] = useState<string>()
  const keys = uniquesOf(layout).map(({ columns }) => ({
    columns,
    isPrimary: sameNames(columns, layout.primaryKey),
  }))
  const remove =
    ({ columns, isPrimary }: (typeof keys)[number]): Edit =>
    (now) => {
      const rest = removeUnique(now, name, columns)
      return isPrimary ? setPrimaryKey(rest, name, []) : rest
    }
  return (
    <Section title="Keys">
      {keys.map((key) => (
        <div key={key.columns.join()} className="rb-design-key">
          <StudioIcon name="key" />
          <span>{key.columns.join(', ')}</span> <small>{key.isPrimary ? 'primary' : 'unique'}</small>
          <Button variant="quiet" icon="close" iconOnly onClick={() => setError(model.apply(remove(key)))}>
            {`Remove the key ${key.columns.join(', ')}`}
          </Button>
        </div>
      ))}
      <Refusal text={error} />
      <Button icon="add" onClick={() => setAdding(true)}>
        Add key
      </Button>
      {isAdding && (
        <KeyDialog
          table={name}
          layout={layout}
          onAdd={(columns, isPrimary) =>
            model.apply((now) => (isPrimary ? setPrimaryKey : addUnique)(now, name, columns))
          }
          onClose={() => setAdding(false)}
        />
      )}
    </Section>
  )
}

export function TablePanel({
  onRelate,
  ...props
}: TableProps & { onRelate(table: string): void }): ReactElement {
  const { model, design, table } = props
  const [name, layout] = design.tables[table]!
  const change =
    (changes: Parameters<typeof changeTable>[2]): Edit =>
    (now) =>
      changeTable(now, name, changes)
  const links = linksOf(design).flatMap(({ name: own, parent, child }, link) =>
    child.table === name
      ? { name: own, note: `to ${parent.table}`, to: { link } }
      : parent.table === name
        ? { name: own, note: `from ${child.table}`, to: { link } }
        : [],
  )
  return (
    <>
      <TextSetting
        model={model}
        label="Name"
        value={name}
        edit={(to) => (now) => renameTable(now, name, to)}
      />
      <Section title="Columns">
        <PartList
          model={model}
          parts={layout.columns.map(([own, { type }], column) => ({
            name: own,
            note: type,
            to: { table, column },
          }))}
        />
        <AddColumn {...props} />
      </Section>
      <Keys {...props} />
      <Section title="Relations">
        <PartList model={model} parts={links} />
        <Button icon="add" onClick={() => onRelate(name)}>
          Add relation
        </Button>
      </Section>
      <Section title="Names and rules">
        <TextSetting
          model={model}
          label="Caption"
          value={layout.caption ?? ''}
          placeholder={name}
          edit={(caption) => change({ caption: caption || undefined })}
        />
        <SelectSetting
          model={model}
          label="Rows are named by"
          value={layout.displayMember ?? ''}
          options={[['', 'A column that looks like a name'], ...layout.columns.map(([own]) => own)]}
          edit={(member) => change({ displayMember: member || undefined })}
        />
        <LockSettings model={model} lock={layout.lockedWhen} edit={(lockedWhen) => change({ lockedWhen })} />
      </Section>
      <div className="rb-design-actions">
        <Action model={model} icon="delete" edit={(now) => removeTable(now, name)} then={{}}>
          Remove table
        </Action>
      </div>
    </>
  )
}
