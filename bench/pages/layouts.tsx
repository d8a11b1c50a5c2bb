import { createRoot } from 'react-dom/client'
import { DataSet, defineSchema } from 'rowbind'
import { DataGrid } from 'rowbind/react'
import 'rowbind/styles.css'
import { linesAlone } from '../support/schema.js'
import { COLUMN_WIDTH, COLUMNS, fetchLines, HEIGHT, root, ROW_HEIGHT } from './page.js'

export interface LayoutsPage {
  showAs(layout: 'plain' | 'tree' | 'wrapped'): Promise<void>
}

const CHILDREN = 8

/** The same rows and columns in each layout. Wrapped, a customer's name takes from one line to several. */
const page: LayoutsPage = {
  async showAs(layout) {
    const { Lines } = linesAlone.tables
    const schema = defineSchema({
      tables: { Lines: { ...Lines, columns: { ...Lines.columns, Above: { type: 'int32' } } } },
      relations: {
        Below: { parent: { table: 'Lines', columns: ['ID'] }, child: { table: 'Lines', columns: ['Above'] } },
      },
    })
    const ds = new DataSet(schema)
    const lines = await fetchLines()
    ds.tables.Lines.load(
      lines.map((line, i) => ({
        ...line,
        Above: lines[Math.floor((i - 1) / CHILDREN)]?.ID ?? null,
        Customer: `${line.Customer} `.repeat(1 + (i % 3)),
      })),
    )
    const columns = COLUMNS.map((mappingName) => ({
      mappingName,
      width: COLUMN_WIDTH,
      wrap: layout === 'wrapped' && mappingName === 'Customer',
    }))
    createRoot(root).render(
      <DataGrid
        dataSource={ds.tables.Lines}
        aria-label="Lines"
        height={HEIGHT}
        rowHeight={ROW_HEIGHT}
        columns={columns}
        tree={layout === 'tree' ? 'Below' : undefined}
      />,
    )
  },
}

const lastDrawnRow = (): number =>
  Number([...document.querySelectorAll('.rb-grid-body [aria-rowindex]')].at(-1)!.ariaRowIndex)

Object.assign(window, page, { lastDrawnRow })
