import { sql } from 'kysely'
import {
  BindingSource,
  bindRemote,
  DataSet,
  defineSchema,
  type FillOptions,
  RestAdapter,
  type Schema,
  type ShapeOf,
  type TableName,
} from 'rowbind'
import { createDataHandler, openDatabase } from 'rowbind/server'

const books = defineSchema({
  tables: {
    Bills: {
      displayMember: 'Status',
      lockedWhen: { when: "Status = 'posted'", except: ['Status'] },
      columns: {
        ID: { type: 'guid', generated: true },
        Status: {
          type: 'string',
          allowNull: false,
          choices: ['draft', { value: 'posted', text: 'Posted' }],
          defaultValue: 'draft',
        },
        Day: { type: 'date', allowNull: false, defaultValue: () => new Date() },
      },
      primaryKey: ['ID'],
    },
    Notes: { columns: { Text: { type: 'string' } } },
  },
  queries: { Late: { table: 'Bills', parameters: { days: { type: 'int32' } } }, All: { table: 'Bills' } },
  commands: {
    Post: {
      parameters: { bill: { type: 'guid' }, note: { type: 'string', allowNull: true } },
      returns: { type: 'int32' },
    },
    Tidy: {},
  },
})
const ds = new DataSet(books)
const adapter = new RestAdapter(ds, { url: '/api' })

const bill = ds.tables.Bills.add({})
export const status: 'draft' | 'posted' = bill.Status
export const id: string = bill.ID
// @ts-expect-error not a choice
bill.Status = 'lost'
// @ts-expect-error not a choice
bill.set('Status', 'lost')

await adapter.fill('Bills', { query: 'Late', parameters: { days: 3 }, sort: 'Day' })
await adapter.count('Bills', { query: 'All' })
bindRemote(new BindingSource(ds, 'Bills'), adapter, { query: 'Late', parameters: { days: 3 } })
// @ts-expect-error no such query
await adapter.fill('Bills', { query: 'Lat', parameters: { days: 3 } })
// @ts-expect-error it needs parameters
await adapter.fill('Bills', { query: 'Late' })
// @ts-expect-error no such parameter
await adapter.fill('Bills', { query: 'Late', parameters: { days: 3, day: 3 } })
// @ts-expect-error another table's query
await adapter.fill('Notes', { query: 'All' })

export const count: number = await adapter.run('Post', { bill: id })
await adapter.run('Tidy')
// @ts-expect-error it needs parameters
await adapter.run('Post')
// @ts-expect-error no such command
await adapter.run('Pots', { bill: id })
// @ts-expect-error a wrong type
await adapter.run('Post', { bill: true })
// @ts-expect-error it takes none
await adapter.run('Tidy', { all: true })
await adapter.save({ tables: ['Bills'], rows: [bill, new BindingSource(ds, 'Notes').current!] })
// @ts-expect-error no such table
await adapter.save({ tables: ['Bils'] })

const loose = new RestAdapter(new DataSet(), { url: '/api' })
await loose.fill('Any', { query: 'Any', parameters: { any: 1 } })
await loose.run('Any', { any: 1 })

export function fillAny<S extends Schema, Name extends TableName<S>>(
  any: RestAdapter<S>,
  name: Name,
  options: FillOptions<ShapeOf<S, Name>>,
) {
  return any.fill(name, options)
}

const db = await openDatabase(':memory:')
createDataHandler({
  db,
  schema: books,
  authorize: () => ({ Bills: { read: true }, Post: { run: true } }),
  queries: { Late: ({ parameters }) => sql`select * from late(${parameters.days.toFixed()})` },
  commands: {
    Post: async ({ parameters, changed }) => (changed('Bills', [{ ID: parameters.bill }]), 1),
    Tidy() {},
  },
})
// @ts-expect-error a command is not read
createDataHandler({ db, schema: books, authorize: () => ({ Post: { read: true } }) })
// @ts-expect-error a wrong result
createDataHandler({ db, schema: books, authorize: () => null, commands: { Post: () => true } })
// @ts-expect-error no such query
createDataHandler({ db, schema: books, authorize: () => null, queries: { Lat: () => sql`` } })

// A fault in a schema is one error, at its key, and none where the schema is used.
const misspelt = defineSchema({
  tables: {
    Notes: {
      columns: {
        ID: { type: 'int32' },
        // @ts-expect-error a misspelt option
        Text: { type: 'string', maxLenght: 3 },
      },
      primaryKey: ['ID'],
    },
  },
})
const notes = new DataSet(misspelt)
export const text: string | null = notes.tables.Notes.add({ ID: 1 }).Text
await new RestAdapter(notes, { url: '/api' }).fill('Notes')
