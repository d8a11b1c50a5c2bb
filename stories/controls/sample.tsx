import type { Decorator } from '@storybook/react-vite'
import { createContext, useContext, useEffect } from 'react'
import { type ColumnName, type DataSet, defineSchema, type ShapeOf } from 'rowbind'
import { useBindingSource, useDataSet } from 'rowbind/react'

export const shop = defineSchema({
  name: 'Shop',
  tables: {
    Orders: {
      columns: {
        OrderID: { type: 'int32', caption: 'Order', autoIncrement: { seed: -1, step: -1 } },
        ShipName: { type: 'string', caption: 'Ship name', maxLength: 40, allowNull: false },
        CityID: { type: 'int32', caption: 'City' },
        OrderDate: { type: 'date', caption: 'Order date' },
        PickUp: { type: 'dateTime', caption: 'Pick-up' },
        Freight: { type: 'decimal', scale: 4 },
        Service: { type: 'string' },
        Insured: { type: 'boolean', allowNull: false, defaultValue: false },
        Approved: { type: 'boolean' },
        Notes: { type: 'string', maxLength: 2000 },
        Total: { type: 'decimal', expression: 'Sum(Child(OrderLines).LineTotal)' },
      },
      primaryKey: ['OrderID'],
    },
    Lines: {
      columns: {
        LineID: { type: 'int32', autoIncrement: { seed: -1, step: -1 } },
        OrderID: { type: 'int32' },
        Product: { type: 'string', allowNull: false },
        UnitPrice: { type: 'decimal', caption: 'Price', scale: 2 },
        Quantity: {
          type: 'int16',
          defaultValue: 1,
          validate: (count) => (count > 0 ? null : 'Order at least one'),
        },
        LineTotal: { type: 'decimal', caption: 'Line total', expression: 'UnitPrice * Quantity' },
      },
      primaryKey: ['LineID'],
    },
    Cities: { columns: { CityID: { type: 'int32' }, Name: { type: 'string' } }, primaryKey: ['CityID'] },
    Tags: {
      caption: 'Handling',
      columns: { TagID: { type: 'int32' }, Name: { type: 'string' } },
      primaryKey: ['TagID'],
    },
    OrderTags: {
      columns: { OrderID: { type: 'int32' }, TagID: { type: 'int32' } },
      primaryKey: ['OrderID', 'TagID'],
    },
  },
  relations: {
    OrderLines: {
      parent: { table: 'Orders', columns: ['OrderID'] },
      child: { table: 'Lines', columns: ['OrderID'] },
    },
    CityOrders: {
      parent: { table: 'Cities', columns: ['CityID'] },
      child: { table: 'Orders', columns: ['CityID'] },
      onDelete: 'none',
    },
    OrderLinks: {
      parent: { table: 'Orders', columns: ['OrderID'] },
      child: { table: 'OrderTags', columns: ['OrderID'] },
    },
    TagLinks: {
      parent: { table: 'Tags', columns: ['TagID'] },
      child: { table: 'OrderTags', columns: ['TagID'] },
    },
  },
})

export type Shop = DataSet<typeof shop>
export type Order = ShapeOf<typeof shop, 'Orders'>

const cities = [
  'Århus',
  'Berlin',
  'Bern',
  'Kraków',
  'Lisboa',
  'Łódź',
  'Lyon',
  'Malmö',
  'Montréal',
  'München',
  'São Paulo',
  'Zürich',
]
const tags = [
  'Fragile',
  'Keep cold',
  'Keep dry',
  'Oversize',
  'Signature needed',
  'This side up',
  'Weekend delivery',
]

export function loadShop({ tables }: Shop): void {
  tables.Cities.load(cities.map((Name, i) => ({ CityID: i + 1, Name })))
  tables.Tags.load(tags.map((Name, i) => ({ TagID: i + 1, Name })))
  tables.Orders.load([
    {
      OrderID: 1001,
      ShipName: 'Harbour Deli',
      CityID: 8,
      OrderDate: '2021-08-27',
      PickUp: '2021-08-30T09:30:00',
      Freight: '32.385',
      Service: 'Express',
      Insured: true,
      Notes: 'Ring at the side door.',
    },
    { OrderID: 1002, ShipName: 'Linden Market', CityID: 2, OrderDate: '2021-09-03', Freight: '11.6' },
    { OrderID: 1003, ShipName: 'Old Mill Bakery', CityID: 7, OrderDate: '2021-09-14', Freight: '65' },
  ])
  tables.Lines.load([
    { LineID: 1, OrderID: 1001, Product: 'Smoked tea', UnitPrice: '4.5', Quantity: 2 },
    { LineID: 2, OrderID: 1001, Product: 'Wild rice', UnitPrice: '10', Quantity: 1 },
  ])
  tables.OrderTags.load([
    { OrderID: 1001, TagID: 1 },
    { OrderID: 1001, TagID: 3 },
  ])
}

export function orderColumns({ tables }: Shop) {
  return [
    { mappingName: 'ShipName', headerText: 'Customer', flex: 1 },
    { mappingName: 'CityID', lookup: { dataSource: tables.Cities } },
    { mappingName: 'OrderDate' },
    { mappingName: 'Freight', format: 'C' },
    { mappingName: 'Notes', hidden: true },
  ] as const
}

const SOURCE_OPTIONS = {
  normal: {},
  empty: { filter: 'OrderID = 0' },
  error: {},
  readOnly: { allowNew: false, allowEdit: false, allowRemove: false },
  explicitEdit: { explicitEdit: true },
}
const SERVER_ERROR = 'The carrier does not accept this'

export type State = keyof typeof SOURCE_OPTIONS

const SampleContext = createContext<{ state?: State; field?: ColumnName<Order> }>({})

/** A small data set of the story's own, and a source on its orders, in the state that the story's args ask for. */
export function useSample() {
  const { state = 'normal', field = 'ShipName' } = useContext(SampleContext)
  const ds = useDataSet(shop, loadShop)
  const orders = useBindingSource(ds, 'Orders', SOURCE_OPTIONS[state])
  useEffect(() => {
    if (state === 'error') orders.current?.row.setColumnError(field, SERVER_ERROR)
  }, [orders, state, field])
  return { ds, orders }
}

/** What `useSample` does, for the source that a docs page shows. */
export function sampleSource(state: State = 'normal', field = 'ShipName'): string {
  const options = JSON.stringify(SOURCE_OPTIONS[state]).replace('{}', '')
  const error = `useEffect(() => orders.current?.row.setColumnError('${field}', '${SERVER_ERROR}'), [orders]);`
  return `const ds = useDataSet(shop, loadShop);
    const orders = useBindingSource(ds, 'Orders', ${options});${state === 'error' ? error : ''}`
}

/** Hands the arg `state` to `useSample`, and the others to the story. */
export const withSample: Decorator = (Story, { args: { state, ...args } }) => (
  <SampleContext key={state as State} value={{ state, field: args.field } as object}>
    <Story args={args} />
  </SampleContext>
)
