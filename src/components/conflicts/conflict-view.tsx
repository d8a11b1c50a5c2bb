'use client'
import { type ReactElement, useId } from 'react'
import type { Conflict, ConflictField } from '../../adapters/contract.js'
import { type ToolSettings, useToolSettings } from '../../react/contract.js'
import { createFormatter, sameValue } from '../../values/contract.js'
import type { AnyColumnStyle } from '../grid/grid-styles.js'
import { type ColumnLook, lookOf } from '../parts/column-look.js'
import { rowName } from '../parts/row-name.js'
import type { Choices, Question, Side } from './choices.js'
import { consequencesOf } from './consequences.js'

const SIDES = ['mine', 'theirs'] as const
const VERSIONS = ['original', ...SIDES] as const

interface ConflictViewProps {
  conflict: Conflict
  choices: Choices
  styles: readonly AnyColumnStyle[] | undefined
  onChoose: (field: Question, side: Side) => void
}

function wordingOf(
  conflict: Conflict,
  { strings }: ToolSettings,
): { what: string } & Partial<Record<Side, string>> {
  const isAboutChildren = conflict.fields.every(({ state }) => state === 'unchanged')
  switch (conflict.kind) {
    case 'bothChanged':
      return { what: conflict.isMerged ? strings.conflictMerged : strings.conflictBothChanged }
    case 'bothAdded':
      return { what: strings.conflictBothAdded }
    case 'theyDeleted':
      return {
        what: isAboutChildren ? strings.conflictTheyDeletedOwner : strings.conflictTheyDeleted,
        mine: strings.conflictRestore,
        theirs: strings.conflictLeaveDeleted,
      }
    case 'iDeleted':
      return {
        what: isAboutChildren ? strings.conflictIDeletedOwner : strings.conflictIDeleted,
        mine: strings.conflictDelete,
        theirs: strings.conflictKeep,
      }
    case 'unconfirmed':
      return {
        what: strings.conflictUnconfirmed,
        mine: strings.conflictSendAgain,
        theirs: strings.conflictDropCopy,
      }
  }
}

/** The three values as text. Where a format or a lookup would make two that differ look alike, all are exact. */
function textsOf(
  field: ConflictField,
  look: ColumnLook,
  { locale, strings }: ToolSettings,
): (string | undefined)[] {
  const values = VERSIONS.map((version) => field[version])
  const shown = values.map((value) =>
    value === undefined || value === null ? undefined : look.textOf(value),
  )
  const hides = shown.some(
    (text, i) => text !== undefined && !sameValue(values[i], values[shown.indexOf(text)]),
  )
  const { editText } = createFormatter({ type: field.column.type, locale })
  return values.map((value, i) => {
    if (value === undefined) return undefined
    return value === null || value === ''
      ? strings.conflictEmpty
      : hides
        ? `${shown[i]} (${editText(value)})`
        : shown[i]
  })
}

/** One row in conflict: what happened, its changed fields side by side, and the choices to make. */
export function ConflictView({ conflict, choices, styles, onChoose }: ConflictViewProps): ReactElement {
  const settings = useToolSettings()
  const { strings } = settings
  const id = useId()
  const { kind, row } = conflict
  const wording = wordingOf(conflict, settings)
  const heads = {
    original: strings.conflictOriginal,
    mine: strings.conflictMine,
    theirs: strings.conflictTheirs,
  }
  const versions = kind === 'unconfirmed' ? (['mine'] as const) : kind === 'bothAdded' ? SIDES : VERSIONS
  const fields = conflict.fields.filter(({ state, mine, column }) =>
    kind === 'unconfirmed' ? mine !== null && !column.autoIncrement : state !== 'unchanged',
  )
  const radio = (field: Question, side: Side, label?: string): ReactElement => (
    <input
      type="radio"
      name={`${id}-${field?.column.ordinal ?? 'row'}`}
      aria-label={label}
      aria-describedby={field ? undefined : `${id}-${side}`}
      data-undecided={!choices.sideOf(conflict, field) || undefined}
      checked={choices.sideOf(conflict, field) === side}
      onChange={() => onChoose(field, side)}
    />
  )
  const fieldRow = (field: ConflictField): ReactElement => {
    const { column, state } = field
    const look = lookOf(
      column,
      settings,
      styles?.find(({ mappingName }) => mappingName === column.name),
    )
    const texts = textsOf(field, look, settings)
    const hasChoice = conflict.isByField && state !== 'both'
    return (
      <tr key={column.name}>
        <th scope="row">
          {look.caption}{' '}
          {hasChoice && !choices.sideOf(conflict, field) && (
            <span className="rb-badge" data-tone="warning">
              {strings.conflictChoose}
            </span>
          )}
        </th>
        {versions.map((version) => {
          const text =
            texts[VERSIONS.indexOf(version)] ??
            (conflict[version] ? strings.notLoaded : strings.conflictDeleted)
          return (
            <td key={version} data-version={version}>
              {hasChoice && version !== 'original' ? (
                <label className="rb-option-card">
                  {radio(field, version, strings.conflictOption(look.caption, heads[version], text))}
                  <bdi>{text}</bdi>
                </label>
              ) : (
                <bdi>{text}</bdi>
              )}
            </td>
          )
        })}
      </tr>
    )
  }
  return (
    <div role="group" aria-labelledby={id} className="rb-conflict">
      <h3 id={id}>{rowName(row, settings)}</h3>
      <p id={`${id}-what`}>{wording.what}</p>
      {fields.length > 0 && (
        <table className="rb-table" aria-labelledby={id}>
          <thead>
            <tr>
              <th scope="col">{strings.conflictField}</th>
              {versions.map((version) => (
                <th key={version} scope="col">
                  {heads[version]}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>{fields.map(fieldRow)}</tbody>
        </table>
      )}
      {conflict.isByField ? (
        <p aria-live="polite" className="rb-consequences">
          {consequencesOf(conflict, choices.resolutionOf(conflict), settings).join(' ')}
        </p>
      ) : (
        <div role="radiogroup" aria-labelledby={`${id}-what`} className="rb-option-cards">
          {SIDES.map((side) => (
            <label key={side} className="rb-option-card">
              {radio(undefined, side, wording[side])}
              <span>
                {wording[side]}
                <span id={`${id}-${side}`} className="rb-consequences">
                  {consequencesOf(conflict, side, settings).join(' ')}
                </span>
              </span>
            </label>
          ))}
        </div>
      )}
    </div>
  )
}
