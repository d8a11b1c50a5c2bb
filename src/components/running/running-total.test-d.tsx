import { DataGrid, runningTotal } from 'rowbind/react'
import { openShop } from '../../../test/shop.js'

const { Lines } = openShop().tables
const right = runningTotal({ column: 'Quantity', sort: 'ProductID' })
const misspelt = runningTotal({ column: 'Quantty', sort: 'ProductID' })

export const taken = <DataGrid dataSource={Lines} columns={[right]} />

// @ts-expect-error The table has no such column.
export const refused = <DataGrid dataSource={Lines} columns={[misspelt]} />
