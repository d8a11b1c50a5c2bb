import { DataSet, decimal } from 'rowbind'
import { schema } from '../schema.js'
import * as words from './sample-words.js'

const FIRST_DAY = Date.UTC(2025, 0, 6)
const ORDER_COUNT = 320

/** Believable rows for every table. They are the same each time. */
export function sampleData(seed = 2025): DataSet<typeof schema> {
  let state = seed
  const between = (least: number, most: number): number => {
    state = (state * 48271) % 0x7fffffff
    return least + (state % (most - least + 1))
  }
  const pick = <T>(items: Iterable<T>): T => [...items][between(0, [...items].length - 1)]!
  const fill = (pattern: string): string => pattern.replace(/#/g, () => String(between(1, 9)))
  const cents = (least: number, most: number): string => decimal.divide(between(least, most), 100)
  const day = (offset: number): string => new Date(FIRST_DAY + offset * 86_400_000).toISOString().slice(0, 10)
  const company = (CompanyName: string) => {
    const { street, postalCode, phone, ...town } = pick(words.PLACES)
    const contact = {
      ContactName: `${pick(words.FIRST_NAMES)} ${pick(words.LAST_NAMES)}`,
      ContactTitle: pick(words.TITLES),
    }
    return {
      CompanyName,
      ...contact,
      ...town,
      Address: fill(street),
      PostalCode: fill(postalCode),
      Phone: fill(phone),
    }
  }

  const data = new DataSet(schema)
  const { Customers, Employees, Categories, Suppliers, Shippers, Products, Orders, OrderDetails } =
    data.tables

  words.COMPANY_STARTS.forEach((start, i) => {
    for (const kind of [i, i + 2].map((k) => words.CUSTOMER_KINDS[k % words.CUSTOMER_KINDS.length]!)) {
      Customers.add({
        CustomerID: (start.slice(0, 3) + kind.slice(0, 2)).toUpperCase(),
        ...company(`${start} ${kind}`),
      })
    }
    if (i % 2 === 0)
      Suppliers.add({ SupplierID: i / 2 + 1, ...company(`${start} ${pick(words.SUPPLIER_KINDS)}`) })
  })
  words.SHIPPERS.forEach((CompanyName, i) =>
    Shippers.add({ ShipperID: i + 1, CompanyName, Phone: fill('(800) 555-01##') }),
  )
  for (let id = 1; id <= 8; id++) {
    Employees.add({
      EmployeeID: id,
      FirstName: words.FIRST_NAMES[id * 2]!,
      LastName: pick(words.LAST_NAMES),
      Title: id === 1 ? 'Sales Director' : id <= 3 ? 'Sales Manager' : 'Sales Representative',
      BirthDate: day(-between(9000, 20_000)),
      HireDate: day(-between(100, 3000)),
      Extension: fill('4###'),
      ReportsTo: id === 1 ? null : id <= 3 ? 1 : 2 + (id % 2),
    })
  }

  Object.entries(words.CATALOGUE).forEach(([CategoryName, { unit, products }], i) => {
    Categories.add({ CategoryID: i + 1, CategoryName, Description: products.slice(0, 3).join(', ') })
    for (const ProductName of products) {
      Products.add({
        ProductID: Products.rows.count + 1,
        ProductName,
        CategoryID: i + 1,
        SupplierID: pick(Suppliers.rows).SupplierID,
        QuantityPerUnit: unit,
        UnitPrice: decimal.divide(between(24, 240), 4),
        UnitsInStock: between(0, 120),
        UnitsOnOrder: pick([0, 0, 20, 40]),
        ReorderLevel: pick([5, 10, 25]),
      })
    }
  })

  for (let i = 0; i < ORDER_COUNT; i++) {
    // Going round the customers first gives each of them some orders.
    const customer =
      i < ORDER_COUNT / 2 ? Customers.rows.at((i * 7) % Customers.rows.count)! : pick(Customers.rows)
    const { OrderID } = Orders.add({
      OrderID: 1001 + i,
      CustomerID: customer.CustomerID,
      EmployeeID: pick(Employees.rows).EmployeeID,
      OrderDate: day(i),
      RequiredDate: day(i + pick([14, 21, 28])),
      ShippedDate: i < ORDER_COUNT - 30 ? day(i + between(1, 9)) : null,
      ShipVia: pick(Shippers.rows).ShipperID,
      Freight: cents(400, 12_000),
      ShipName: customer.CompanyName,
      ShipAddress: customer.Address,
      ShipCity: customer.City,
      ShipRegion: customer.Region,
      ShipPostalCode: customer.PostalCode,
      ShipCountry: customer.Country,
    })
    for (const { ProductID, UnitPrice } of new Set(
      Array.from({ length: between(2, 5) }, () => pick(Products.rows)),
    )) {
      OrderDetails.add({
        OrderID,
        ProductID,
        UnitPrice: UnitPrice!,
        Quantity: between(1, 30),
        Discount: pick([0, 0, 0, 0.05, 0.1]),
      })
    }
  }
  return data
}
