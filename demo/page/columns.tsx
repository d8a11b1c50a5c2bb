import type { GridColumnStyle } from 'rowbind/react'
import { Categories, Employees, fullName, Products, type Shape, Shippers, Suppliers } from './data.js'
import { t } from './language.js'

export const PERCENT = '0.##%'
/** An order has a negative number until it is saved. */
export const ORDER_NUMBER = `0;"${t('New')}"`

export const customerColumns: GridColumnStyle<Shape<'Customers'>>[] = [
  { mappingName: 'CompanyName', width: 165, flex: 6 },
  { mappingName: 'CustomerID', width: 80 },
  { mappingName: 'ContactName', width: 135, flex: 2 },
  { mappingName: 'City', width: 100, flex: 1 },
  { mappingName: 'Country', width: 95, flex: 1 },
  { mappingName: 'Sales', width: 148, format: 'C', total: 'sum' },
]

export const orderColumns: GridColumnStyle<Shape<'Orders'>>[] = [
  { mappingName: 'OrderID', width: 72, format: ORDER_NUMBER },
  { mappingName: 'OrderDate', width: 120, flex: 1 },
  { mappingName: 'ShippedDate', width: 120, flex: 1 },
  {
    mappingName: 'EmployeeID',
    width: 150,
    flex: 2,
    lookup: { dataSource: Employees, displayMember: fullName },
  },
  { mappingName: 'ShipVia', width: 140, hidden: true, lookup: { dataSource: Shippers } },
  { mappingName: 'Freight', width: 120, flex: 1, format: 'C', total: 'sum' },
  { mappingName: 'Total', width: 140, flex: 1, format: 'C', total: 'sum' },
]

export const lineColumns: GridColumnStyle<Shape<'OrderDetails'>>[] = [
  { mappingName: 'ProductID', width: 120, flex: 6, lookup: { dataSource: Products } },
  { mappingName: 'UnitPrice', width: 96, flex: 1, format: 'C' },
  { mappingName: 'Quantity', width: 84, flex: 1, total: 'sum' },
  { mappingName: 'Discount', width: 90, flex: 1, format: PERCENT },
  { mappingName: 'LineTotal', width: 135, flex: 1, format: 'C', total: 'sum', pinned: 'end' },
]

export const productColumns: GridColumnStyle<Shape<'Products'>>[] = [
  { mappingName: 'ProductName', width: 195, flex: 3 },
  { mappingName: 'CategoryID', width: 115, flex: 1, lookup: { dataSource: Categories } },
  { mappingName: 'SupplierID', width: 160, flex: 3, lookup: { dataSource: Suppliers } },
  { mappingName: 'QuantityPerUnit', width: 100, flex: 2, hidden: true },
  { mappingName: 'UnitPrice', width: 105, format: 'C' },
  {
    mappingName: 'UnitsInStock',
    width: 95,
    format: 'N0',
    total: 'sum',
    cell: ({ text, row }) => (
      <>
        {row.IsLow === 1 && <span className="badge warning">{t('Low')}</span>} {text}
      </>
    ),
  },
  { mappingName: 'UnitsOnOrder', width: 90, format: 'N0', total: 'sum' },
  { mappingName: 'ReorderLevel', width: 100, format: 'N0' },
  { mappingName: 'Discontinued', width: 115 },
  { mappingName: 'UnitsSold', width: 90, format: 'N0', total: 'sum' },
  { mappingName: 'StockValue', width: 136, format: 'C', total: 'sum', pinned: 'end' },
]
