import { defineSchema } from 'rowbind'
import { Label, TextBox, useBindingSource, useDataSet } from 'rowbind/react'
import 'rowbind/styles.css'

const schema = defineSchema({
  tables: {
    People: {
      columns: {
        Name: { type: 'string', allowNull: false },
        Greeting: { type: 'string', expression: "'Hello, ' + Name" },
      },
    },
  },
})

export function Hello() {
  const ds = useDataSet(schema, ({ tables }) => tables.People.load([{ Name: 'Ada' }]))
  const people = useBindingSource(ds, 'People')
  return (
    <>
      <TextBox source={people} field="Name" updateMode="onChange" />
      <Label source={people} field="Greeting" />
    </>
  )
}
