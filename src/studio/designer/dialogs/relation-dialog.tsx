'use client'
import { type ReactElement, useId, useState } from 'react'
import { Alert, Button, Modal } from '../../../components/contract.js'
import type { RelationEnd, Rule } from '../../../data/contract.js'
import { type Design, freeName, sameNames, tableIn, uniquesOf } from '../model/design.js'
import type { DesignerModel } from '../model/designer-model.js'
import { addRelation } from '../model/edits.js'
import { Select } from '../panel/settings.js'

const OTHER_RULES = [
  ['setNull', 'Set the children’s columns to null'],
  ['setDefault', 'Set them to their defaults'],
  ['none', 'Refuse while it has children'],
] as const
export const DELETE_RULES = [['cascade', 'Delete its children'], ...OTHER_RULES] as const
export const UPDATE_RULES = [['cascade', 'Change the children too'], ...OTHER_RULES] as const

export interface Ends {
  readonly parent: RelationEnd
  readonly child: RelationEnd
}

/** The primary key first. */
function keysOf(design: Design, table: string): (readonly string[])[] {
  const layout = tableIn(design, table)
  const keys = uniquesOf(layout).map(({ columns }) => columns)
  return keys.toSorted(
    (a, b) => Number(sameNames(b, layout.primaryKey)) - Number(sameNames(a, layout.primaryKey)),
  )
}

/** A child's column for each of a key's: one that has its name or that of the table and the key, or else a new one. */
function referringTo(design: Design, parent: RelationEnd, table: string): RelationEnd {
  const { columns, primaryKey } = tableIn(design, table)
  const folded = (name: string): string => name.toLowerCase().replace(/[\W_]/g, '')
  const stem = parent.table.replace(/ies$/, 'y').replace(/(?<!s)s$/, '')
  const found = parent.columns.map((key) => {
    const joined = folded(key).startsWith(folded(stem))
      ? key
      : `${stem}${/^\p{Ll}/u.test(key) ? '_' : ''}${key}`
    const isOwnKey = (name: string): boolean => sameNames(primaryKey, [name])
    const match = (wanted: string): string | undefined =>
      columns.find(([name]) => folded(name) === folded(wanted) && !isOwnKey(name))?.[0]
    return match(joined) ?? (table === parent.table ? undefined : match(key)) ?? freeName(joined, columns)
  })
  return { table, columns: found }
}

function endsUnder(design: Design, parentTable: string, childTable: string): Ends {
  const parent = {
    table: parentTable,
    columns:
      keysOf(design, parentTable)[0] ??
      tableIn(design, parentTable)
        .columns.slice(0, 1)
        .map(([name]) => name),
  }
  return { parent, child: referringTo(design, parent, childTable) }
}

/** What to propose for a new relation of a table to a parent. */
export function endsFor(design: Design, table: string): Ends {
  return endsUnder(design, design.tables.find(([name]) => name !== table)?.[0] ?? table, table)
}

/** Whichever way the drag went, the end that is a key is the parent. */
export function endsBetween(design: Design, from: RelationEnd, to: RelationEnd): Ends {
  const isKey = ({ table, columns }: RelationEnd): boolean =>
    keysOf(design, table).some((key) => sameNames(key, columns))
  return isKey(to) && !isKey(from) ? { parent: to, child: from } : { parent: from, child: to }
}

export function RelationDialog({
  model,
  ends: proposed,
  onClose,
}: {
  model: DesignerModel
  ends: Ends
  onClose(): void
}): ReactElement {
  const { design } = model.store.getState()
  const id = useId()
  const [{ parent, child }, setEnds] = useState(proposed)
  const [typed, setTyped] = useState<string>()
  const [onDelete, setOnDelete] = useState('cascade')
  const [onUpdate, setOnUpdate] = useState('cascade')
  const [error, setError] = useState<string>()
  const name =
    typed ??
    freeName(`${parent.table}${/^\p{Ll}/u.test(child.table) ? '_' : ''}${child.table}`, design.relations)
  const tables = design.tables.map(([table]) => table)
  const namesIn = (table: string): string[] => tableIn(design, table).columns.map(([column]) => column)
  const keys = [...keysOf(design, parent.table), ...namesIn(parent.table).map((column) => [column])]
  const keyOptions = new Map(keys.map((columns) => [JSON.stringify(columns), columns.join(', ')]))
  const suggested = referringTo(design, parent, child.table).columns

  const create = (): void => {
    const relation = { parent, child, onDelete: onDelete as Rule, onUpdate: onUpdate as Rule }
    const refusal = model.apply((now) => addRelation(now, name.trim(), relation), {
      link: design.relations.length,
    })
    if (refusal === undefined) onClose()
    else setError(refusal)
  }
  const chooseKey = (text: string): void => {
    const end = { table: parent.table, columns: JSON.parse(text) as string[] }
    setEnds({ parent: end, child: referringTo(design, end, child.table) })
  }
  return (
    <Modal
      title="New relation"
      className="rb-design-dialog"
      onAccept={create}
      onDismiss={onClose}
      actions={
        <>
          <Button onClick={onClose}>Cancel</Button>
          <Button type="submit" variant="primary">
            Create
          </Button>
        </>
      }
    >
      <div className="rb-field rb-design-field">
        <label className="rb-label" htmlFor={id}>
          Name
        </label>
        <div className="rb-box">
          <input
            id={id}
            className="rb-input"
            spellCheck={false}
            value={name}
            onChange={(event) => setTyped(event.target.value)}
          />
        </div>
      </div>
      <div className="rb-design-pair">
        <Select
          label="Parent table"
          value={parent.table}
          options={tables}
          onChange={(table) => setEnds(endsUnder(design, table, child.table))}
        />
        <Select
          label="Child table"
          value={child.table}
          options={tables}
          onChange={(table) => setEnds({ parent, child: referringTo(design, parent, table) })}
        />
        <Select
          label="Parent key"
          value={JSON.stringify(parent.columns)}
          options={[...keyOptions]}
          onChange={chooseKey}
        />
        <div>
          {parent.columns.map((key, i) => (
            <Select
              key={key}
              label={parent.columns.length > 1 ? `Child column for ${key}` : 'Child column'}
              value={child.columns[i]!}
              options={[
                ...namesIn(child.table),
                ...(namesIn(child.table).includes(suggested[i]!)
                  ? []
                  : [[suggested[i]!, `${suggested[i]} (new)`] as const]),
              ]}
              onChange={(column) =>
                setEnds({ parent, child: { ...child, columns: child.columns.with(i, column) } })
              }
            />
          ))}
        </div>
        <Select
          label="When a parent is deleted"
          value={onDelete}
          options={DELETE_RULES}
          onChange={setOnDelete}
        />
        <Select label="When its key changes" value={onUpdate} options={UPDATE_RULES} onChange={setOnUpdate} />
      </div>
      <p className="rb-studio-hint">The child’s column takes the type of the parent’s.</p>
      <Alert text={error} />
    </Modal>
  )
}
