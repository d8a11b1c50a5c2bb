import { type DataSet, defineSchema } from 'rowbind'
import { CheckedListBox, DataGrid, ListBox, useBindingSource, useDataSet } from 'rowbind/react'

const menu = defineSchema({
  tables: {
    Dishes: { columns: { ID: { type: 'int32' }, Name: { type: 'string' } }, primaryKey: ['ID'] },
    Allergens: { columns: { ID: { type: 'int32' }, Name: { type: 'string' } }, primaryKey: ['ID'] },
    Links: {
      columns: {
        DishID: { type: 'int32', caption: 'Dish' },
        AllergenID: { type: 'int32', caption: 'Allergen' },
      },
      primaryKey: ['DishID', 'AllergenID'],
    },
  },
  relations: {
    DishLinks: {
      parent: { table: 'Dishes', columns: ['ID'] },
      child: { table: 'Links', columns: ['DishID'] },
    },
    AllergenLinks: {
      parent: { table: 'Allergens', columns: ['ID'] },
      child: { table: 'Links', columns: ['AllergenID'] },
    },
  },
})

function load({ tables }: DataSet<typeof menu>) {
  const numbered = (...names: string[]) => names.map((Name, i) => ({ ID: i + 1, Name }))
  tables.Dishes.load(numbered('Fish pie', 'Walnut cake', 'Green salad'))
  tables.Allergens.load(numbered('Eggs', 'Fish', 'Gluten', 'Milk', 'Nuts'))
  tables.Links.load([
    { DishID: 1, AllergenID: 2 },
    { DishID: 1, AllergenID: 4 },
    { DishID: 2, AllergenID: 5 },
  ])
}

export function Dishes() {
  const ds = useDataSet(menu, load)
  const dishes = useBindingSource(ds, 'Dishes')
  const allergens = useBindingSource(dishes, { through: 'DishLinks', to: 'AllergenLinks' })
  return (
    <div className="stack">
      <div className="row">
        <ListBox label="Dish" dataSource={dishes} movesPosition />
        <CheckedListBox label="Contains" source={allergens} dataSource={ds.tables.Allergens} />
      </div>
      <DataGrid dataSource={ds.tables.Links} caption="The link table" readOnly />
    </div>
  )
}
