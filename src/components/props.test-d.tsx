import { type BindingSource, DataSet, DataView, defineSchema, type RestAdapter } from 'rowbind'
import {
  BindingNavigator,
  CheckBox,
  CheckedListBox,
  ComboBox,
  DataForm,
  DateBox,
  EditDialog,
  Label,
  ListBox,
  NumberBox,
  RadioGroup,
  TextBox,
  useBindingContext,
  useBindingSource,
  useCurrentRow,
  useDataSet,
  useField,
  useRows,
  useSourceState,
} from 'rowbind/react'
import { expectTypeOf } from 'vitest'

const schema = defineSchema({
  tables: {
    Orders: {
      columns: {
        ID: { type: 'int32' },
        Name: { type: 'string' },
        Freight: { type: 'decimal' },
        Day: { type: 'date' },
        Paid: { type: 'boolean' },
        CityID: { type: 'int32' },
        Twice: { type: 'decimal', expression: 'Freight * 2' },
      },
      primaryKey: ['ID'],
    },
    Cities: { columns: { CityID: { type: 'int32' }, City: { type: 'string' } }, primaryKey: ['CityID'] },
    Notes: { columns: { Text: { type: 'string' } } },
  },
})
const ds = new DataSet(schema)
const { Cities } = ds.tables
const people = [{ id: 1, name: 'Ada', born: new Date(), active: true }]
declare const untyped: BindingSource

export function Hooks() {
  const orders = useBindingSource(useDataSet(schema), 'Orders')
  expectTypeOf(useField(orders, 'Paid').value).toEqualTypeOf<boolean | null>()
  expectTypeOf(useCurrentRow(orders)?.ID).toEqualTypeOf<number | undefined>()
  expectTypeOf(useCurrentRow(orders, (row) => row?.Name ?? '')).toEqualTypeOf<string>()
  expectTypeOf(useSourceState(orders).current?.ID).toEqualTypeOf<number | undefined>()
  expectTypeOf(useRows(Cities)[0]!.City).toEqualTypeOf<string | null>()
  expectTypeOf(useRows(useBindingContext(ds, 'Cities'))[0]!.CityID).toEqualTypeOf<number>()
  // @ts-expect-error no such table
  useBindingSource(ds, 'Order')
  // @ts-expect-error no such column
  useField(orders, 'Nmae')
  // @ts-expect-error a value of the wrong type
  useField(orders, 'Paid').setValue(3)
  return <input {...useField(orders, 'Name').inputProps} />
}

export function Inputs() {
  const orders = useBindingSource(ds, 'Orders')
  const list = useBindingSource(people)
  const notes = useBindingSource(ds, 'Notes')
  return [
    <TextBox source={orders} field="Freight" label="Freight" format="C" placeholder="0" />,
    <Label source={orders} field="ID" format={(id) => id.toFixed()} />,
    <NumberBox source={orders} field="Freight" />,
    <NumberBox source={orders} field="Twice" />,
    <NumberBox source={list} field="id" />,
    <NumberBox source={untyped} field="Anything" />,
    <DateBox source={orders} field="Day" />,
    <DateBox source={list} field="born" />,
    <CheckBox source={orders} field="Paid" />,
    <CheckBox source={untyped} field="Anything" />,
    // @ts-expect-error no such column
    <TextBox source={orders} field="Nmae" />,
    // @ts-expect-error no such property
    <Label source={list} field="nmae" />,
    // @ts-expect-error text is no number
    <NumberBox source={orders} field="Name" />,
    // @ts-expect-error nor is it in a table with no key
    <NumberBox source={notes} field="Text" />,
    // @ts-expect-error a date is no number
    <NumberBox source={orders} field="Day" />,
    // @ts-expect-error a decimal is no date
    <DateBox source={orders} field="Freight" />,
    // @ts-expect-error a number is no boolean
    <CheckBox source={orders} field="ID" />,
  ]
}

export function Lists({ setId }: { setId: (id: number | null) => void }) {
  const orders = useBindingSource(ds, 'Orders')
  const cities = useBindingSource(Cities)
  const city = { source: orders, field: 'CityID' } as const
  return [
    <ComboBox {...city} dataSource={Cities} displayMember="City" valueMember="CityID" />,
    <ComboBox {...city} dataSource={new DataView(Cities)} displayMember={(row) => row.City ?? ''} />,
    <ComboBox
      {...city}
      dataSource={people}
      valueMember="id"
      onChange={(id, person) => [id?.toFixed(), person?.born.getTime()]}
    />,
    <ComboBox dataSource={cities} valueMember="CityID" value={1} onChange={setId} />,
    <ComboBox dataSource={cities} displayMember="City" movesPosition />,
    <ComboBox source={untyped} field="Any" dataSource={untyped} displayMember="Some" valueMember="Other" />,
    <ComboBox source={untyped} field="Any" dataSource={Cities} valueMember="CityID" />,
    <RadioGroup source={orders} field="Name" dataSource={['a', 'b']} onChange={(text) => text?.length} />,
    <CheckedListBox
      source={cities}
      dataSource={Cities}
      valueMember="CityID"
      onChange={(ids) => ids[0]?.toFixed()}
    />,
    // @ts-expect-error no such field
    <ComboBox source={orders} field="City" dataSource={Cities} />,
    // @ts-expect-error no such displayMember
    <ComboBox {...city} dataSource={Cities} displayMember="Name" />,
    // @ts-expect-error no such valueMember
    <ListBox {...city} dataSource={people} valueMember="ID" />,
    // @ts-expect-error the field cannot hold this valueMember
    <ComboBox {...city} dataSource={Cities} valueMember="City" />,
    // @ts-expect-error a value of the wrong type
    <ComboBox dataSource={Cities} valueMember="CityID" value="1" />,
    // @ts-expect-error a source needs a field
    <ListBox source={orders} dataSource={Cities} />,
    // @ts-expect-error the source is of another table
    <CheckedListBox source={orders} dataSource={Cities} />,
  ]
}

export function Forms({ adapter }: { adapter: RestAdapter<typeof schema> }) {
  const orders = useBindingSource(ds, 'Orders')
  return [
    <BindingNavigator source={orders} adapter={adapter} />,
    <EditDialog source={orders} open onClose={() => {}} />,
    <DataForm
      source={orders}
      fields={['Name']}
      overrides={{ ID: false, Day: { format: (day) => day.slice(5) } }}
    />,
    // @ts-expect-error no such column
    <DataForm source={orders} fields={['Nmae']} />,
    // @ts-expect-error no such column
    <DataForm source={orders} overrides={{ Nmae: false }} />,
  ]
}
