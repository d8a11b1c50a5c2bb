'use client'
import type { ReactElement } from 'react'
import { Button } from '../../../components/contract.js'
import type { ColumnSchema } from '../../../data/contract.js'
import { COLUMN_TYPES, type ColumnType, isIntegerType, isTextType } from '../../../values/contract.js'
import { type Design, sameNames, uniquesOf } from '../model/design.js'
import type { DesignerModel, Edit } from '../model/designer-model.js'
import {
  addUnique,
  changeColumn,
  COUNTED,
  moveColumn,
  removeColumn,
  removeUnique,
  renameColumn,
  setPrimaryKey,
  setType,
} from '../model/edits.js'
import { LockSettings } from './lock-settings.js'
import { Action, CheckSetting, Section, SelectSetting, TextSetting } from './settings.js'
import { AddColumn } from './table-panel.js'

/** Such as `new=New order, done`. A backslash comes before a comma or an equals sign that is a part of a choice. */
function choicesText(choices: ColumnSchema['choices'] = []): string {
  const escaped = (part: unknown): string => String(part).replace(/[\\,=]/g, '\\$&')
  const textOf = (choice: unknown): string => {
    const { value = choice, text = value } = Object(choice) as { value?: unknown; text?: unknown }
    return String(text) === String(value) ? escaped(value) : `${escaped(value)}=${escaped(text)}`
  }
  return choices.map(textOf).join(', ')
}

function choicesFrom(text: string): unknown[] | undefined {
  const choices = (text.match(/(?:\\.|[^,])+/g) ?? []).flatMap((entry) => {
    const [value, shown] = (entry.match(/(?:\\.|[^=])+/g) ?? []).map((part) =>
      part.trim().replace(/\\(.)/g, '$1'),
    )
    return !value ? [] : [shown ? { value, text: shown } : value]
  })
  return choices.length > 0 ? choices : undefined
}

export function ColumnPanel({
  model,
  design,
  table: at,
  column: index,
}: {
  model: DesignerModel
  design: Design
  table: number
  column: number
}): ReactElement {
  const [table, layout] = design.tables[at]!
  const [name, column] = layout.columns[index]!
  const { type, defaultValue } = column
  const key = layout.primaryKey ?? []
  const isKey = key.includes(name)
  const change =
    (changes: object): Edit =>
    (now) =>
      changeColumn(now, table, name, changes)
  const size = (label: string, option: 'maxLength' | 'precision' | 'scale'): ReactElement => (
    <TextSetting
      {...{ model, label }}
      value={String(column[option] ?? '')}
      placeholder="Any"
      edit={(text) => change({ [option]: text === '' ? undefined : Number(text) })}
    />
  )
  const flag = (label: string, option: 'generated' | 'readOnly'): ReactElement => (
    <CheckSetting
      {...{ model, label }}
      value={Boolean(column[option])}
      edit={(on) => change({ [option]: on || undefined })}
    />
  )
  const move = (label: string, to: number): ReactElement => (
    <Button
      disabled={to < 0 || to >= layout.columns.length}
      onClick={() => model.apply((now) => moveColumn(now, table, index, to), { table: at, column: to })}
    >
      {label}
    </Button>
  )
  const hasPlainValues = type !== 'binary' && type !== 'object'
  return (
    <>
      <TextSetting
        model={model}
        label="Name"
        value={name}
        edit={(to) => (now) => renameColumn(now, table, name, to)}
      />
      <SelectSetting
        model={model}
        label="Type"
        value={type}
        options={COLUMN_TYPES}
        edit={(to) => (now) => setType(now, table, name, to as ColumnType)}
      />
      {isTextType(type) && size('Greatest length', 'maxLength')}
      {type === 'decimal' && (
        <div className="rb-design-pair">
          {size('Digits', 'precision')}
          {size('Decimal places', 'scale')}
        </div>
      )}
      <TextSetting
        model={model}
        label="Caption"
        value={column.caption ?? ''}
        placeholder={name}
        edit={(caption) => change({ caption: caption || undefined })}
      />
      <Section title="Value">
        <TextSetting
          model={model}
          label="Expression"
          value={column.expression ?? ''}
          isCode
          placeholder="None: it is stored"
          edit={(expression) => change({ expression: expression || undefined })}
        />
        {hasPlainValues && typeof defaultValue !== 'function' && (
          <TextSetting
            model={model}
            label="Default"
            value={String(defaultValue ?? '')}
            placeholder="Null"
            edit={(text) => change({ defaultValue: text === '' ? undefined : text })}
          />
        )}
        {(isIntegerType(type) || column.autoIncrement) && (
          <CheckSetting
            model={model}
            label="Numbered automatically"
            value={Boolean(column.autoIncrement)}
            edit={(on) => change({ autoIncrement: on ? COUNTED : undefined })}
          />
        )}
        {flag('Supplied by the database', 'generated')}
      </Section>
      <Section title="Keys and rules">
        <CheckSetting
          model={model}
          label="Primary key"
          value={isKey}
          edit={(on) => (now) =>
            setPrimaryKey(now, table, on ? [...key, name] : key.filter((each) => each !== name))
          }
        />
        <CheckSetting
          model={model}
          label="Required"
          value={isKey || column.allowNull === false}
          disabled={isKey}
          edit={(on) => change({ allowNull: on ? false : undefined })}
        />
        <CheckSetting
          model={model}
          label="Unique"
          value={uniquesOf(layout).some(({ columns }) => sameNames(columns, [name]))}
          disabled={sameNames(key, [name])}
          edit={(on) => (now) => (on ? addUnique : removeUnique)(now, table, [name])}
        />
        {flag('Read-only', 'readOnly')}
        {hasPlainValues && (
          <TextSetting
            model={model}
            label="Choices"
            value={choicesText(column.choices)}
            placeholder="Such as draft, sent=Sent out"
            edit={(text) => change({ choices: choicesFrom(text) })}
          />
        )}
        <LockSettings model={model} lock={column.lockedWhen} edit={(lockedWhen) => change({ lockedWhen })} />
      </Section>
      <div className="rb-design-actions">
        <AddColumn {...{ model, design }} table={at} />
        <Action
          model={model}
          icon="delete"
          edit={(now) => removeColumn(now, table, name)}
          then={{ table: at }}
        >
          Remove column
        </Action>
        {move('Move up', index - 1)}
        {move('Move down', index + 1)}
      </div>
    </>
  )
}
