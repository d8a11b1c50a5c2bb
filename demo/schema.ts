import { decimal, defineSchema } from 'rowbind'

const generatedKey = { type: 'int32', autoIncrement: { seed: -1, step: -1 } } as const

const money = {
  type: 'decimal',
  scale: 2,
  validate: (amount: string) => (decimal.compare(amount, 0) < 0 ? 'Enter an amount of 0 or more' : null),
} as const

const count = {
  type: 'int16',
  validate: (units: number) => (units < 0 ? 'Enter a number of 0 or more' : null),
} as const

const address = {
  Address: { type: 'string', maxLength: 60 },
  City: { type: 'string', maxLength: 15 },
  Region: { type: 'string', maxLength: 15 },
  PostalCode: { type: 'string', maxLength: 10, caption: 'Postal code' },
  Country: { type: 'string', maxLength: 15 },
} as const

const company = {
  CompanyName: { type: 'string', maxLength: 40, allowNull: false, caption: 'Company' },
  ContactName: { type: 'string', maxLength: 30, caption: 'Contact' },
  ContactTitle: { type: 'string', maxLength: 30, caption: 'Title' },
  ...address,
  Phone: { type: 'string', maxLength: 24 },
  Fax: { type: 'string', maxLength: 24 },
} as const

const SHIPPED = 'This order has been shipped. Reopen it to change it.'

/** The page and the server share this, so both check the same constraints and rules. */
export const schema = defineSchema({
  name: 'OrderEntry',
  tables: {
    Customers: {
      columns: {
        CustomerID: { type: 'string', maxLength: 5, caption: 'Code' },
        ...company,
        Sales: { type: 'decimal', expression: 'IsNull(Sum(Child(CustomerOrders).Total), 0)' },
      },
      primaryKey: ['CustomerID'],
    },
    Employees: {
      columns: {
        EmployeeID: generatedKey,
        LastName: { type: 'string', maxLength: 20, allowNull: false },
        FirstName: { type: 'string', maxLength: 10, allowNull: false },
        Title: { type: 'string', maxLength: 30 },
        TitleOfCourtesy: { type: 'string', maxLength: 25 },
        BirthDate: { type: 'dateTime' },
        HireDate: { type: 'dateTime' },
        ...address,
        HomePhone: { type: 'string', maxLength: 24 },
        Extension: { type: 'string', maxLength: 4 },
        Notes: { type: 'string' },
        ReportsTo: { type: 'int32' },
        Sales: { type: 'decimal', expression: 'IsNull(Sum(Child(EmployeeOrders).Total), 0)' },
      },
      primaryKey: ['EmployeeID'],
    },
    Categories: {
      columns: {
        CategoryID: generatedKey,
        CategoryName: { type: 'string', maxLength: 15, allowNull: false },
        Description: { type: 'string' },
      },
      primaryKey: ['CategoryID'],
    },
    Suppliers: {
      columns: { SupplierID: generatedKey, ...company, HomePage: { type: 'string' } },
      primaryKey: ['SupplierID'],
    },
    Shippers: {
      columns: { ShipperID: generatedKey, CompanyName: company.CompanyName, Phone: company.Phone },
      primaryKey: ['ShipperID'],
    },
    Products: {
      columns: {
        ProductID: generatedKey,
        ProductName: { type: 'string', maxLength: 40, allowNull: false, unique: true, caption: 'Product' },
        SupplierID: { type: 'int32', caption: 'Supplier' },
        CategoryID: { type: 'int32', caption: 'Category' },
        QuantityPerUnit: { type: 'string', maxLength: 20, caption: 'Unit' },
        UnitPrice: { ...money, caption: 'Unit price' },
        UnitsInStock: { ...count, caption: 'In stock' },
        UnitsOnOrder: { ...count, caption: 'On order' },
        ReorderLevel: { ...count, caption: 'Reorder at' },
        Discontinued: { type: 'boolean', allowNull: false, defaultValue: false },
        StockValue: {
          type: 'decimal',
          scale: 2,
          expression: 'UnitPrice * UnitsInStock',
          caption: 'Stock value',
        },
        UnitsSold: {
          type: 'int32',
          expression: 'IsNull(Sum(Child(ProductLines).Quantity), 0)',
          caption: 'Sold',
        },
        IsLow: {
          type: 'int32',
          expression:
            'IIF(NOT Discontinued AND UnitsInStock + IsNull(UnitsOnOrder, 0) <= ReorderLevel, 1, 0)',
        },
      },
      primaryKey: ['ProductID'],
    },
    Orders: {
      columns: {
        OrderID: { ...generatedKey, caption: 'Order' },
        CustomerID: { type: 'string', maxLength: 5, caption: 'Customer' },
        EmployeeID: { type: 'int32', allowNull: false, caption: 'Employee' },
        OrderDate: { type: 'date', caption: 'Order date' },
        RequiredDate: { type: 'date', caption: 'Required date' },
        ShippedDate: { type: 'date', caption: 'Shipped date' },
        ShipVia: { type: 'int32', caption: 'Shipper' },
        Freight: money,
        ShipName: { type: 'string', maxLength: 40, caption: 'Ship name' },
        ShipAddress: { ...address.Address, caption: 'Address' },
        ShipCity: { ...address.City, caption: 'City' },
        ShipRegion: { ...address.Region, caption: 'Region' },
        ShipPostalCode: address.PostalCode,
        ShipCountry: { ...address.Country, caption: 'Country' },
        ToShip: { type: 'int32', expression: 'IIF(ShippedDate IS NULL, 1, 0)' },
        Total: { type: 'decimal', expression: 'IsNull(Sum(Child(OrderLines).LineTotal), 0)' },
      },
      primaryKey: ['OrderID'],
      // A customer's new code must still reach the orders that have been shipped.
      lockedWhen: {
        when: 'ShippedDate IS NOT NULL',
        message: SHIPPED,
        except: ['ShippedDate', 'CustomerID'],
      },
      validate: (order) =>
        (['RequiredDate', 'ShippedDate'] as const)
          .filter((column) => order[column] && order.OrderDate && order[column] < order.OrderDate)
          .map((column) => ({ column, message: 'Enter a date on or after the order date' })),
    },
    OrderDetails: {
      caption: 'Order lines',
      columns: {
        OrderID: { type: 'int32', caption: 'Order' },
        ProductID: { type: 'int32', caption: 'Product' },
        UnitPrice: { ...money, allowNull: false, caption: 'Unit price' },
        Quantity: {
          type: 'int16',
          allowNull: false,
          defaultValue: 1,
          validate: (quantity) => (quantity < 1 ? 'Enter a quantity of 1 or more' : null),
        },
        Discount: {
          type: 'decimal',
          allowNull: false,
          defaultValue: 0,
          validate: (discount) =>
            decimal.compare(discount, 0) < 0 || decimal.compare(discount, 1) > 0
              ? 'Enter a discount from 0% to 100%'
              : null,
        },
        LineTotal: {
          type: 'decimal',
          scale: 2,
          expression: 'UnitPrice * Quantity * (1 - Discount)',
          caption: 'Line total',
        },
        OrderDate: { type: 'date', expression: 'Parent(OrderLines).OrderDate', caption: 'Order date' },
        CategoryID: { type: 'int32', expression: 'Parent(ProductLines).CategoryID', caption: 'Category' },
      },
      primaryKey: ['OrderID', 'ProductID'],
      lockedWhen: { when: 'Parent(OrderLines).ShippedDate IS NOT NULL', message: SHIPPED },
    },
  },
  // Only an order's lines go with it. Anything else that is in use cannot be deleted.
  relations: {
    OrderLines: {
      parent: { table: 'Orders', columns: ['OrderID'] },
      child: { table: 'OrderDetails', columns: ['OrderID'] },
    },
    CustomerOrders: {
      parent: { table: 'Customers', columns: ['CustomerID'] },
      child: { table: 'Orders', columns: ['CustomerID'] },
      onDelete: 'none',
    },
    EmployeeOrders: {
      parent: { table: 'Employees', columns: ['EmployeeID'] },
      child: { table: 'Orders', columns: ['EmployeeID'] },
      onDelete: 'none',
    },
    ShipperOrders: {
      parent: { table: 'Shippers', columns: ['ShipperID'] },
      child: { table: 'Orders', columns: ['ShipVia'] },
      onDelete: 'none',
    },
    ProductLines: {
      parent: { table: 'Products', columns: ['ProductID'] },
      child: { table: 'OrderDetails', columns: ['ProductID'] },
      onDelete: 'none',
    },
    SupplierProducts: {
      parent: { table: 'Suppliers', columns: ['SupplierID'] },
      child: { table: 'Products', columns: ['SupplierID'] },
      onDelete: 'none',
    },
    CategoryProducts: {
      parent: { table: 'Categories', columns: ['CategoryID'] },
      child: { table: 'Products', columns: ['CategoryID'] },
      onDelete: 'none',
    },
    Reports: {
      parent: { table: 'Employees', columns: ['EmployeeID'] },
      child: { table: 'Employees', columns: ['ReportsTo'] },
      onDelete: 'none',
    },
  },
  queries: { LateOrders: { table: 'Orders', parameters: { days: { type: 'int32' } } } },
  commands: { Ship: { parameters: { order: { type: 'int32' } }, returns: { type: 'date' } } },
})
