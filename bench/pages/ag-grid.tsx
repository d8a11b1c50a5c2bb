import type { GridApi } from 'ag-grid-community'
import { AgGridReact } from 'ag-grid-react'
import { createRoot } from 'react-dom/client'
import { agModules } from '../support/ag-modules.js'
import type { Line } from '../support/lines.js'
import { offer } from './grid-steps.js'
import { COLUMN_WIDTH, COLUMNS, HEIGHT, root, ROW_HEIGHT } from './page.js'

let api: GridApi<Line>

offer({
  idCells: '.ag-cell[col-id=ID]',
  productHeader: '.ag-header-cell[col-id=Product] .ag-header-cell-label',
  mount(lines) {
    createRoot(root).render(
      <div style={{ height: HEIGHT }}>
        <AgGridReact<Line>
          modules={agModules}
          rowData={lines}
          columnDefs={COLUMNS.map((field) => ({ field }))}
          defaultColDef={{ width: COLUMN_WIDTH, editable: true, filter: true }}
          getRowId={({ data }) => String(data.ID)}
          rowHeight={ROW_HEIGHT}
          animateRows={false}
          // The first gives the same order as the others. The second is its docs' advice for edits to a large grid.
          accentedSort
          deltaSort
          onGridReady={(event) => (api = event.api)}
        />
      </div>,
    )
  },
  keepQuantitiesAbove: (filter) =>
    api.setFilterModel({ Quantity: { filterType: 'number', type: 'greaterThan', filter } }),
  setProduct: (line, Product) => api.applyTransaction({ update: [{ ...line, Product }] }),
})
