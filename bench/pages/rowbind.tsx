import { createRoot } from 'react-dom/client'
import { BindingSource, DataSet } from 'rowbind'
import { DataGrid } from 'rowbind/react'
import 'rowbind/styles.css'
import { linesAlone } from '../support/schema.js'
import { offer } from './grid-steps.js'
import { COLUMN_WIDTH, COLUMNS, HEIGHT, root, ROW_HEIGHT } from './page.js'

const { Lines } = new DataSet(linesAlone).tables
const source = new BindingSource(Lines)
const columns = COLUMNS.map((mappingName) => ({
  mappingName,
  width: COLUMN_WIDTH,
  format: mappingName === 'ID' ? '0' : undefined,
}))

offer({
  idCells: '[role=gridcell][data-column=ID]',
  productHeader: '[role=columnheader][data-column=Product]',
  load: (lines) => Lines.load(lines),
  mount() {
    createRoot(root).render(
      <DataGrid
        dataSource={source}
        aria-label="Lines"
        height={HEIGHT}
        rowHeight={ROW_HEIGHT}
        columns={columns}
      />,
    )
  },
  keepQuantitiesAbove: (least) => source.setFilter(`Quantity > ${least}`),
  setProduct: ({ ID }, product) => Lines.find(ID)!.set('Product', product),
})
