'use client'
import { memo, type ReactElement } from 'react'
import type { RelationEnd } from '../../../data/contract.js'
import { searchFor } from '../../parts/search-box.js'
import { StudioIcon } from '../../parts/studio-icon.js'
import { BOX, type Places, type Point } from '../model/arrange.js'
import { type Design, type Link, type TableDesign } from '../model/design.js'
import type { Selection } from '../model/designer-model.js'

const BEND = 48
const FOOT = 10

/** A curve from the key to the column that refers to it, where it ends in a crow's foot. */
function pathOf({ parent, child }: Link, tables: ReadonlyMap<string, TableDesign>, places: Places): string {
  const levelOf = ({ table, columns }: RelationEnd): number =>
    places.get(table)!.y +
    BOX.head +
    (tables.get(table)!.columns.findIndex(([name]) => name === columns[0]) + 0.5) * BOX.line
  const [from, to] = [places.get(parent.table)!.x, places.get(child.table)!.x]
  // Each is the side of its box that the line is on. Boxes that stand one above the other are joined on the right.
  const [out, into] = to > from + BOX.width ? [1, -1] : from > to + BOX.width ? [-1, 1] : [1, 1]
  const [x1, y1, x2, y2] = [
    from + (out > 0 ? BOX.width : 0),
    levelOf(parent),
    to + (into > 0 ? BOX.width : 0),
    levelOf(child),
  ]
  const toe = x2 + into * FOOT
  const bend = Math.max(BEND, out === into ? 0 : Math.abs(x2 - x1) / 3)
  return `M${x1} ${y1}C${x1 + out * bend} ${y1} ${toe + into * bend} ${y2} ${toe} ${y2}H${x2}M${x2} ${y2 - 5}L${toe} ${y2}L${x2} ${y2 + 5}`
}

interface BoxProps extends Point {
  readonly index: number
  readonly name: string
  readonly table: TableDesign
  readonly links: readonly Link[]
  /** The selected column, or -1 for the table itself. */
  readonly selected: number | undefined
  readonly isTabStop: boolean
  readonly search: string
}

const Box = memo(function Box({
  index,
  name,
  table,
  links,
  x,
  y,
  selected,
  isTabStop,
  search,
}: BoxProps): ReactElement {
  const passes = searchFor(search)
  const isFound = search.trim() === '' || passes(name) || table.columns.some(([column]) => passes(column))
  const referring = links.flatMap(({ child }) => (child.table === name ? child.columns : []))
  return (
    <div
      className="rb-design-box"
      style={{ left: x, top: y }}
      data-table={index}
      data-selected={selected !== undefined || undefined}
      data-faded={!isFound || undefined}
    >
      <button type="button" tabIndex={isTabStop ? 0 : -1} aria-pressed={selected === -1}>
        <StudioIcon name="table" />
        <span>{name}</span>
      </button>
      {table.columns.map(([column, { type, expression, allowNull }], i) => {
        const icon = table.primaryKey?.includes(column)
          ? 'key'
          : referring.includes(column)
            ? 'link'
            : expression
              ? 'formula'
              : undefined
        return (
          <div
            key={column}
            data-column={i}
            data-selected={selected === i || undefined}
            data-required={allowNull === false || undefined}
            data-found={(search.trim() !== '' && passes(column)) || undefined}
          >
            {icon ? <StudioIcon name={icon} /> : <i />}
            <span>{column}</span>
            <small>{type}</small>
          </div>
        )
      })}
    </div>
  )
})

interface DrawingProps {
  readonly design: Design
  readonly links: readonly Link[]
  readonly places: Places
  readonly selection: Selection
  readonly search: string
}

/** The boxes and the lines. It has no handlers: the canvas finds what was pressed by its `data-` attributes. */
export const Drawing = memo(function Drawing({
  design,
  links,
  places,
  selection,
  search,
}: DrawingProps): ReactElement {
  const tables = new Map(design.tables)
  const current = selection.table === undefined ? undefined : design.tables[selection.table]?.[0]
  return (
    <>
      <svg aria-hidden className="rb-design-lines">
        {links.map((link, i) => {
          const path = pathOf(link, tables, places)
          const isNear = i === selection.link || link.parent.table === current || link.child.table === current
          return (
            <g
              key={i}
              data-link={i}
              data-near={isNear || undefined}
              data-selected={i === selection.link || undefined}
              data-loose={link.constraint === false || undefined}
            >
              <title>{link.name}</title>
              <path d={path} />
              <path d={path} />
            </g>
          )
        })}
      </svg>
      {design.tables.map(([name, table], index) => (
        <Box
          key={index}
          {...{ index, name, table, links, search, ...places.get(name)! }}
          selected={index === selection.table ? (selection.column ?? -1) : undefined}
          isTabStop={index === (selection.table ?? 0)}
        />
      ))}
    </>
  )
})
