import { BindingSource, type DataTable, type ShapeOf } from 'rowbind'
import { DataGrid, type GridColumnStyle, NumberBox } from 'rowbind/react'
import { expectTypeOf } from 'vitest'
import { openShop, type shop } from '../../../test/shop.js'

const ds = openShop()
const lines = new BindingSource(new BindingSource(ds, 'Orders'), 'OrderLines')
const { Products, Customers } = ds.tables
const sizes = [{ code: 1, label: 'Small' }]
declare const untyped: DataTable
const declared: GridColumnStyle<ShapeOf<typeof shop, 'Lines'>>[] = [{ mappingName: 'Quantity' }]

export const accepted = [
  <DataGrid
    dataSource={lines}
    groupBy={['ProductID']}
    rowClassName={(row) => row.ProductID > 1 && 'late'}
    commands={[
      { label: 'Open', run: ({ row }) => expectTypeOf(row.UnitPrice).toEqualTypeOf<string | null>() },
    ]}
    columns={[
      {
        mappingName: 'ProductID',
        lookup: { dataSource: Products, displayMember: 'Name', valueMember: 'ProductID' },
      },
      {
        mappingName: 'OrderID',
        lookup: { dataSource: sizes, displayMember: (size) => size.label, valueMember: 'code' },
      },
      {
        mappingName: 'UnitPrice',
        format: (price) => price.padStart(8),
        editor: (props) => <NumberBox {...props} />,
      },
      {
        mappingName: 'Quantity',
        cell: ({ value, row }) => {
          expectTypeOf(value).toEqualTypeOf<number | null>()
          return row.LineTotal
        },
      },
    ]}
  />,
  <DataGrid dataSource={lines} columns={declared} />,
  <DataGrid dataSource={sizes} columns={[{ mappingName: 'label', cell: ({ value }) => value.length }]} />,
  <DataGrid
    dataSource={untyped}
    columns={[{ mappingName: 'Any' }]}
    tableStyles={[{ mappingName: 'Other' }]}
  />,
  <DataGrid
    dataSource={ds}
    dataMember="Customers"
    tableStyles={[
      {
        mappingName: 'Orders',
        relations: ['OrderLines'],
        columns: [{ mappingName: 'OrderID', cell: ({ value }) => value + 1 }],
      },
      {
        mappingName: 'Lines',
        columns: [{ mappingName: 'ProductID', lookup: { dataSource: Products, displayMember: 'Name' } }],
      },
    ]}
  />,
]

// prettier-ignore
export const refused = [
  // @ts-expect-error a misspelt column
  <DataGrid dataSource={lines} columns={[{ mappingName: 'Quantty' }]} />,
  // @ts-expect-error a misspelt table
  <DataGrid dataSource={ds} dataMember="Order" />,
  // @ts-expect-error a column of another list
  <DataGrid dataSource={lines} columns={[{ mappingName: 'OrderID', lookup: { dataSource: Customers } }, { mappingName: 'ProductID', lookup: { dataSource: Products, displayMember: 'Spent' } }]} />,
  // @ts-expect-error a misspelt value member
  <DataGrid dataSource={lines} columns={[{ mappingName: 'OrderID', cell: ({ text }) => text, lookup: { dataSource: sizes, valueMember: 'id' } }]} />,
  // @ts-expect-error a decimal is text
  <DataGrid dataSource={lines} columns={[{ mappingName: 'UnitPrice', cell: ({ value }) => value?.toFixed() }]} />,
  // @ts-expect-error a misspelt option
  <DataGrid dataSource={lines} columns={[{ mappingName: 'UnitPrice', widht: 100 }]} />,
  // @ts-expect-error a misspelt group
  <DataGrid dataSource={lines} groupBy={['Product']} />,
  // @ts-expect-error no such table
  <DataGrid dataSource={lines} tableStyles={[{ mappingName: 'Line' }]} />,
  // @ts-expect-error a column of another table
  <DataGrid dataSource={lines} tableStyles={[{ mappingName: 'Orders', columns: [{ mappingName: 'Quantity' }] }]} />,
  // @ts-expect-error a misspelt lookup member in a table style
  <DataGrid dataSource={lines} tableStyles={[{ mappingName: 'Lines', columns: [{ mappingName: 'ProductID', lookup: { dataSource: Products, displayMember: 'Nmae' } }] }]} />,
]

export const byRow = [
  <DataGrid
    dataSource={lines}
    selection="checkbox"
    onSelectionChange={([first]) => expectTypeOf(first!.ProductID).toEqualTypeOf<number>()}
    columns={[
      { mappingName: 'Quantity', id: 'again', readOnly: ({ row }) => row.ProductID > 1 },
      {
        mappingName: 'ProductID',
        lookup: { dataSource: Products, filter: ({ row }) => `ProductID > ${row.OrderID}` },
      },
      {
        id: 'more',
        cell: ({ row, rowView }) => <a onClick={() => rowView.set('Quantity', 1)}>{row.ProductID}</a>,
      },
    ]}
  />,
  // @ts-expect-error An unbound column has nothing to show without a cell.
  <DataGrid dataSource={lines} columns={[{ id: 'more' }]} />,
  // @ts-expect-error The table has no such column.
  <DataGrid dataSource={lines} reorderBy="Place" />,
  // @ts-expect-error The table has no such relation.
  <DataGrid dataSource={lines} tree="Parts" />,
]
