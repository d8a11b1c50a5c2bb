import { Graph, layout } from '@dagrejs/dagre'
import { type Design, linksOf, type TableDesign } from './design.js'

/** In pixels. The style sheet draws a box to these. */
export const BOX = { width: 220, head: 36, line: 26, foot: 6 }
const GAP = { across: 90, down: 28 }

export interface Point {
  readonly x: number
  readonly y: number
}

/** Where the top left corner of each table's box is. */
export type Places = ReadonlyMap<string, Point>

export const heightOf = ({ columns }: TableDesign): number => BOX.head + columns.length * BOX.line + BOX.foot

export function boundsOf(
  design: Design,
  places: Places,
): { left: number; top: number; right: number; bottom: number } {
  const boxes = design.tables.flatMap(([name, table]) =>
    places.has(name) ? { ...places.get(name)!, height: heightOf(table) } : [],
  )
  if (boxes.length === 0) return { left: 0, top: 0, right: 0, bottom: 0 }
  return {
    left: Math.min(...boxes.map(({ x }) => x)),
    top: Math.min(...boxes.map(({ y }) => y)),
    right: Math.max(...boxes.map(({ x }) => x + BOX.width)),
    bottom: Math.max(...boxes.map(({ y, height }) => y + height)),
  }
}

/** Gives a place to each table that has none, in columns to the right of the others. */
export function placeRest(design: Design, given: Places): Places {
  const rest = design.tables.filter(([name]) => !given.has(name))
  if (rest.length === 0) return given
  const places = new Map(given)
  const { top, right, bottom } = boundsOf(design, given)
  const area = rest.reduce((sum, [, table]) => sum + (heightOf(table) + GAP.down) * (BOX.width + GAP.down), 0)
  const room = Math.max(bottom - top, Math.sqrt(area) * 0.8)
  let [x, y] = [rest.length === design.tables.length ? 0 : right + GAP.across, top]
  for (const [name, table] of rest) {
    if (y > top && y + heightOf(table) > top + room) [x, y] = [x + BOX.width + GAP.down, top]
    places.set(name, { x, y })
    y += heightOf(table) + GAP.down
  }
  return places
}

/** Puts parents to the left of their children. Dagre would stack the tables with no relation in one long column. */
export function arrange(design: Design): Places {
  const links = linksOf(design).filter(({ parent, child }) => parent.table !== child.table)
  const related = new Set(links.flatMap(({ parent, child }) => [parent.table, child.table]))
  const tables = design.tables.filter(([name]) => related.has(name))
  // Nodes go by number, since dagre keeps them in plain objects and a table may be called `constructor`.
  const ids = new Map(tables.map(([name], i) => [name, String(i)]))
  const graph = new Graph().setGraph({ rankdir: 'LR', ranksep: GAP.across, nodesep: GAP.down })
  for (const [name, table] of tables)
    graph.setNode(ids.get(name)!, { width: BOX.width, height: heightOf(table) })
  for (const { parent, child } of links) graph.setEdge(ids.get(parent.table)!, ids.get(child.table)!, {})
  if (tables.length > 0) layout(graph)
  const placed = tables.map(([name, table]): [string, Point] => {
    const { x, y } = graph.node(ids.get(name)!) as Point
    return [name, { x: Math.round(x - BOX.width / 2), y: Math.round(y - heightOf(table) / 2) }]
  })
  return placeRest(design, new Map(placed))
}
