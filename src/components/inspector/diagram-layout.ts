import type { DataSet, DataTable } from '../../data/contract.js'

/** In pixels. The style sheet draws a box to these. */
const BOX = { width: 208, head: 56, line: 20, foot: 6 }
const GAP = { across: 64, down: 20, edge: 4 }
const COLUMNS_LISTED = 8

export interface TableBox {
  readonly name: string
  readonly left: number
  readonly top: number
  readonly width: number
  readonly height: number
  /** Keys first, since the lines end at them. */
  readonly columns: readonly { readonly name: string; readonly type: string; readonly mark: string }[]
  readonly unlisted: number
  readonly rows: number
  readonly changed: number
  readonly withErrors: number
}

export interface Diagram {
  readonly width: number
  readonly height: number
  readonly boxes: readonly TableBox[]
  readonly lines: readonly {
    readonly name: string
    readonly text: string
    readonly tables: readonly string[]
    readonly path: string
  }[]
}

/** How many parents stand above each table. A relation that closes a cycle does not count. */
function depthsOf(tables: readonly DataTable[]): Map<DataTable, number> {
  const depths = new Map<DataTable, number>()
  const depthOf = (table: DataTable): number => {
    if (!depths.has(table)) {
      depths.set(table, -1)
      depths.set(
        table,
        Math.max(-1, ...table.parentRelations.map(({ parentTable }) => depthOf(parentTable))) + 1,
      )
    }
    return depths.get(table)!
  }
  tables.forEach(depthOf)
  // A table with no parents moves up to its children, so that its lines do not pass behind other tables.
  for (const table of tables.filter(
    ({ parentRelations, childRelations }) => parentRelations.length === 0 && childRelations.length > 0,
  ))
    depths.set(
      table,
      Math.max(0, Math.min(...table.childRelations.map(({ childTable }) => depths.get(childTable)!)) - 1),
    )
  return depths
}

function columnsOf(table: DataTable): TableBox['columns'] {
  const links = table.parentRelations.flatMap(({ childColumns }) => childColumns)
  const ordered = new Set([...table.primaryKey, ...links, ...table.columns])
  return [...ordered].slice(0, COLUMNS_LISTED).map((column) => ({
    name: column.name,
    type: column.type,
    mark: table.primaryKey.includes(column)
      ? 'PK'
      : links.includes(column)
        ? 'FK'
        : column.isComputed
          ? 'ƒ'
          : '',
  }))
}

/** Puts parents to the left of their children, with a curve from each key to the column that refers to it. */
export function layOut(dataSet: DataSet): Diagram {
  const tables = dataSet.core.tables.items.map(({ face }) => face)
  const depths = depthsOf(tables)
  const bottoms: number[] = []
  const boxes = new Map(
    tables.map((table): [DataTable, TableBox] => {
      const depth = depths.get(table)!
      const columns = columnsOf(table)
      const unlisted = table.columns.length - columns.length
      const height = BOX.head + (columns.length + Math.sign(unlisted)) * BOX.line + BOX.foot
      const top = bottoms[depth] ?? GAP.edge
      bottoms[depth] = top + height + GAP.down
      const left = GAP.edge + depth * (BOX.width + GAP.across)
      const { changed, withErrors } = table.core
      const counts = { rows: table.rows.count, changed: changed.size, withErrors: withErrors.size }
      return [table, { name: table.name, left, top, width: BOX.width, height, columns, unlisted, ...counts }]
    }),
  )
  const levelOf = ({ top, columns }: TableBox, column: string): number => {
    const index = columns.findIndex(({ name }) => name === column)
    return top + BOX.head + ((index < 0 ? columns.length : index) + 0.5) * BOX.line
  }
  const lines = tables
    .flatMap((table) => table.childRelations)
    .map(({ name, parentTable, parentColumns, childTable, childColumns }) => {
      const [parent, child] = [boxes.get(parentTable)!, boxes.get(childTable)!]
      const [x1, y1, y2] = [
        parent.left + BOX.width,
        levelOf(parent, parentColumns[0]!.name),
        levelOf(child, childColumns[0]!.name),
      ]
      const side = child.left > parent.left ? -1 : 1
      const x2 = side < 0 ? child.left : child.left + BOX.width
      const [toe, bend] = [x2 + side * 9, GAP.across / 2]
      const foot = `M${x2} ${y2 - 5}L${toe} ${y2}L${x2} ${y2 + 5}M${x2} ${y2}H${toe}`
      const end = (table: DataTable, columns: typeof parentColumns): string =>
        `${table.name} (${columns.map((column) => column.name).join(', ')})`
      return {
        name,
        text: `${end(parentTable, parentColumns)} → ${end(childTable, childColumns)}`,
        tables: [parent.name, child.name],
        path: `M${x1} ${y1}C${x1 + bend} ${y1} ${toe + side * bend} ${y2} ${toe} ${y2}${foot}`,
      }
    })
  const all = [...boxes.values()]
  return {
    width: Math.max(0, ...all.map(({ left }) => left)) + BOX.width + GAP.across * 0.6,
    height: Math.max(0, ...all.map(({ top, height }) => top + height)) + GAP.edge,
    boxes: all,
    lines,
  }
}
