'use client'
import { type ReactElement, useState } from 'react'
import { Alert, Button, Modal } from '../../../components/contract.js'
import { SearchBox, searchFor } from '../../parts/search-box.js'
import type { Design } from '../model/design.js'
import type { DesignerModel } from '../model/designer-model.js'
import { takeFrom } from '../model/edits.js'
import { Check } from '../panel/settings.js'

type Chosen = ReadonlyMap<string, ReadonlySet<string>>

const columnsBy = (tables: Design['tables']): Chosen =>
  new Map(tables.map(([name, { columns }]) => [name, new Set(columns.map(([column]) => column))]))

/** Picks which of the source's tables and columns the design has. */
export function PickDialog({ model, onClose }: { model: DesignerModel; onClose(): void }): ReactElement {
  const { source } = model
  const [chosen, setChosen] = useState(() => columnsBy(model.store.getState().design.tables))
  const [search, setSearch] = useState('')
  const [open, setOpen] = useState<string>()
  const [error, setError] = useState<string>()
  const passes = searchFor(search)
  const found = source.tables.filter(([name]) => passes(name))
  const choose = (changes: Chosen): void => setChosen(new Map([...chosen, ...changes]))
  const chooseTables = (tables: Design['tables'], on: boolean): void =>
    choose(on ? columnsBy(tables) : new Map(tables.map(([name]) => [name, new Set()])))
  const take = (): void => {
    const refusal = model.apply((now) => takeFrom(now, source, chosen), {})
    if (refusal === undefined) onClose()
    else setError(refusal)
  }
  return (
    <Modal
      title="Pick tables and columns"
      onAccept={take}
      onDismiss={onClose}
      actions={
        <>
          <span className="rb-dialog-status" role="status">
            {source.tables.filter(([name]) => chosen.get(name)?.size).length} of {source.tables.length} tables
          </span>
          <Button onClick={onClose}>Cancel</Button>
          <Button type="submit" variant="primary">
            Take these
          </Button>
        </>
      }
    >
      <div className="rb-studio-stack">
        <div className="rb-tool-row">
          <SearchBox
            label="Find a table"
            value={search}
            onChange={(event) => setSearch(event.target.value)}
          />
          <Button onClick={() => chooseTables(found, true)}>All</Button>
          <Button onClick={() => chooseTables(found, false)}>None</Button>
        </div>
        <ul className="rb-design-picks" translate="no">
          {found.map((entry) => {
            const [name, { columns }] = entry
            const own = columns.map(([column]) => column).filter((column) => chosen.get(name)?.has(column))
            return (
              <li key={name}>
                <Check label={name} checked={own.length > 0} onChange={(on) => chooseTables([entry], on)} />
                <Button
                  variant="quiet"
                  icon={open === name ? 'down' : 'next'}
                  aria-expanded={open === name}
                  onClick={() => setOpen(open === name ? undefined : name)}
                >
                  {own.length} of {columns.length} columns<span className="rb-hidden"> of {name}</span>
                </Button>
                {open === name && (
                  <div role="group" aria-label={`Columns of ${name}`}>
                    {columns.map(([column]) => (
                      <Check
                        key={column}
                        label={column}
                        checked={own.includes(column)}
                        onChange={(on) =>
                          choose(
                            new Map([
                              [name, new Set(on ? [...own, column] : own.filter((each) => each !== column))],
                            ]),
                          )
                        }
                      />
                    ))}
                  </div>
                )}
              </li>
            )
          })}
        </ul>
        <Alert text={error} />
      </div>
    </Modal>
  )
}
