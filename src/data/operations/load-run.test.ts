import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { DataSet, DataView, defineSchema } from '../../index.js'

const schema = defineSchema({
  tables: {
    Groups: {
      columns: {
        ID: { type: 'int32' },
        Total: { type: 'decimal', expression: 'Sum(Child(Items).Price)' },
      },
      primaryKey: ['ID'],
    },
    Items: {
      columns: {
        ID: { type: 'int32', autoIncrement: { seed: 1, step: 1 } },
        Group: { type: 'int32', defaultValue: 1 },
        Code: { type: 'string', unique: true },
        Name: { type: 'string', maxLength: 4, allowNull: false, defaultValue: 'none' },
        Price: { type: 'decimal', scale: 2 },
        Day: { type: 'date' },
        Open: { type: 'boolean' },
        Twice: { type: 'decimal', expression: 'Price * 2' },
      },
      primaryKey: ['ID'],
    },
  },
  relations: {
    Items: { parent: { table: 'Groups', columns: ['ID'] }, child: { table: 'Items', columns: ['Group'] } },
  },
})

const plainRow = (i) => ({
  ID: i + 1,
  Group: 1 + (i % 2),
  Code: `c${i}`,
  Name: ['a', 'é', 'A '][i % 3],
  Price: i / 8,
  Day: `2026-03-${10 + (i % 5)}`,
  Open: i % 2 === 0,
})

const oddity = fc.oneof(
  fc.record({ ID: fc.constantFrom(undefined, null, 1, 2, 3, 20, 40, '41', 500, 'x') }),
  fc.record({ Group: fc.constantFrom(undefined, null, 9) }),
  fc.record({ Code: fc.constantFrom('C20', 7) }),
  fc.record({ Name: fc.constantFrom(undefined, null, 'too long') }),
  fc.record({ Price: fc.constantFrom('1.005', '12345678901234567890.5', -0, 'x') }),
  fc.record({
    Day: fc.constantFrom(null, '2026-03-10T00:00:00', '2026-02-30', new Date(2026, 2, 9, 23), new Date(NaN)),
  }),
  fc.constantFrom({ Twice: 1 }, { Unknown: 1 }),
)

/** All that a program can see of a load, and of the row that is added after it. */
function outcome(rows, option) {
  const ds = new DataSet(schema)
  const { Groups, Items } = ds.tables
  Groups.load([{ ID: 1 }, { ID: 2 }])
  Items.load([{ ...plainRow(29), Name: 'old' }, plainRow(59)])
  Items.find(30).ID = 90
  Items.find(60).delete()
  const view = new DataView(Items, { sort: 'Name, Price DESC', rowFilter: 'Open' })
  let error
  try {
    Items.load(rows, option)
  } catch ({ code, message }) {
    error = { code, message }
  }
  return {
    error,
    data: ds.toJSON(),
    totals: Groups.select().map(({ Total }) => Total),
    twice: Items.select().map(({ Twice }) => Twice),
    shown: [...view].map(({ ID }) => ID),
    next: Items.newRow().ID,
  }
}

describe('loading a long array', () => {
  it('does what loading its rows one by one does', () => {
    const changes = fc.array(fc.tuple(fc.nat(149), oddity), { maxLength: 4 })
    const options = fc.constantFrom('preserveChanges', 'overwriteChanges')
    fc.assert(
      fc.property(changes, options, (changes, option) => {
        const rows = Array.from({ length: 150 }, (_, i) => plainRow(i))
        for (const [i, change] of changes) Object.assign(rows[i], change)
        expect(outcome(rows, option)).toEqual(outcome(rows.values(), option))
      }),
      { seed: 8, numRuns: 150 },
    )
  })

  it('does so too in a table that nothing watches, whatever indexes it has', () => {
    const columns = { ...schema.tables.Items.columns, Twice: { type: 'decimal' } }
    const bare = { tables: { Items: { columns, primaryKey: ['ID'] } } }
    function outcomeAlone(rows, isOutOfOrder) {
      const { Items } = new DataSet(bare).tables
      Items.load([plainRow(3000), plainRow(3001)])
      if (isOutOfOrder) Items.insert(Items.newRow(plainRow(3002)), 1)
      Items.acceptChanges()
      const attempt = (action) => {
        try {
          return void action()
        } catch ({ message }) {
          return message
        }
      }
      const errors = [attempt(() => Items.load(rows)), attempt(() => Items.add({ Code: 'C2500' }))]
      Items.find(1200)?.delete()
      Items.acceptChanges()
      return JSON.stringify([
        errors,
        Items.select('', 'Open').map(({ itemArray }) => itemArray),
        Items.dataSet,
      ])
    }
    fc.assert(
      fc.property(
        fc.array(fc.tuple(fc.nat(2599), oddity), { maxLength: 2 }),
        fc.boolean(),
        (changes, flag) => {
          const rows = Array.from({ length: 2600 }, (_, i) => plainRow(i))
          for (const [i, change] of changes) Object.assign(rows[i], change)
          expect(outcomeAlone(rows, flag) === outcomeAlone(rows.values(), flag)).toBe(true)
        },
      ),
      { seed: 8, numRuns: 30 },
    )
  })

  it('tells more than 65,535 texts apart, whether they are loaded or typed', () => {
    const texts = Array.from({ length: 65_600 }, (_, i) => `t${i}`)
    for (const loaded of [65_500, texts.length]) {
      const { T } = new DataSet({ tables: { T: { columns: { Text: { type: 'string' } } } } }).tables
      T.load(texts.slice(0, loaded).map((text) => [text]))
      for (const Text of texts.slice(loaded)) T.add({ Text })
      expect(Array.from(T.rows, ({ Text }) => Text).join() === texts.join()).toBe(true)
    }
  })

  it('keeps every text through a clear, a reload and many edits', () => {
    const { Items, Groups } = new DataSet(schema).tables
    Groups.load([{ ID: 1 }, { ID: 2 }])
    const rows = Array.from({ length: 600 }, (_, i) => plainRow(i))
    Items.load(rows)
    Items.clear()
    Items.load(rows)
    for (const row of Items.select('ID % 3 = 0')) row.Code = `d${row.ID}`
    Items.acceptChanges()
    for (const row of Items.select('ID % 6 = 0')) row.Code = `c${row.ID - 4}`.toUpperCase() + '!'
    const expected = ({ ID, Code }) => (ID % 6 === 0 ? `C${ID - 4}!` : ID % 3 === 0 ? `d${ID}` : Code)
    expect(Items.select().map(({ Code }) => Code)).toEqual(rows.map(expected))
  })
})
