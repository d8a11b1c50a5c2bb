import { type DataSet, defineSchema } from 'rowbind'
import { useBindingSource, useDataSet } from 'rowbind/react'

const ID = { type: 'int32', autoIncrement: { seed: -1, step: -1 } } as const

export const stock = defineSchema({
  name: 'Stock',
  tables: {
    Items: {
      columns: {
        ID,
        Code: { type: 'string' },
        Name: { type: 'string', allowNull: false },
        Group: { type: 'string', defaultValue: 'Other' },
        Barcode: { type: 'string' },
        Photo: { type: 'binary' },
        Stock: { type: 'int32', expression: 'Sum(Child(ItemLines).Quantity)' },
      },
      primaryKey: ['ID'],
    },
    Receipts: { columns: { ID, Day: { type: 'date' }, Supplier: { type: 'string' } }, primaryKey: ['ID'] },
    Lines: {
      columns: {
        ID,
        ReceiptID: { type: 'int32', caption: 'Receipt' },
        ItemID: { type: 'int32', caption: 'Item', allowNull: false },
        Quantity: { type: 'int32', defaultValue: 1 },
        Price: { type: 'decimal', scale: 2 },
        Amount: { type: 'decimal', scale: 2, expression: 'Price * Quantity' },
        Day: { type: 'date', expression: 'Parent(ReceiptLines).Day' },
        Group: { type: 'string', expression: 'Parent(ItemLines).[Group]' },
      },
      primaryKey: ['ID'],
    },
  },
  relations: {
    ItemLines: {
      parent: { table: 'Items', columns: ['ID'] },
      child: { table: 'Lines', columns: ['ItemID'] },
    },
    ReceiptLines: {
      parent: { table: 'Receipts', columns: ['ID'] },
      child: { table: 'Lines', columns: ['ReceiptID'] },
    },
  },
})

const ITEMS = [
  ['BLT-0008', 'Hex bolt M8', 'Fasteners'],
  ['BLT-0010', 'Hex bolt M10', 'Fasteners'],
  ['NUT-0008', 'Lock nut M8', 'Fasteners'],
  ['HNG-0075', 'Butt hinge 75 mm', 'Fittings'],
  ['HDL-0120', 'Pull handle', 'Fittings'],
  ['GLU-0500', 'Wood glue 500 ml', 'Supplies'],
  ['SND-0180', 'Sandpaper P180', 'Supplies'],
] as const

const NUT = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 160 120" width="320" height="240"><rect width="160" height="120" fill="#dfe6f2"/>
<path d="M80 18l36 21v42l-36 21-36-21V39z" fill="#7c8aa5"/><circle cx="80" cy="60" r="18" fill="#dfe6f2" stroke="#55627c" stroke-width="5"/></svg>`

export function loadStock({ tables }: DataSet<typeof stock>): void {
  tables.Items.load(
    ITEMS.map(([Code, Name, Group], i) => ({
      ...{ ID: i + 1, Code, Name, Group },
      Barcode: `40012345000${i + 1}`,
      Photo: i === 0 ? new TextEncoder().encode(NUT) : null,
    })),
  )
  tables.Receipts.load(
    Array.from({ length: 24 }, (_, i) => ({
      ID: i + 1,
      Day: new Date(2025, i, 3 + i),
      Supplier: ['Nordfast', 'Timber & Trim'][i % 2],
    })),
  )
  tables.Lines.load(
    Array.from({ length: 96 }, (_, i) => ({
      ...{ ID: i + 1, ReceiptID: 1 + Math.floor(i / 4), ItemID: 1 + ((i * 3) % 7) },
      ...{ Quantity: 5 + ((i * 37) % 60), Price: (40 + ((i * 3) % 7) * 85) / 100 },
    })),
  )
}

export function useStock() {
  const ds = useDataSet(stock, loadStock)
  const receipts = useBindingSource(ds, 'Receipts')
  return {
    ds,
    receipts,
    items: useBindingSource(ds, 'Items'),
    lines: useBindingSource(receipts, 'ReceiptLines'),
  }
}
