import type { ColumnType } from 'rowbind'
import type { RecordedRows, RecordedSchema } from '../runner/recorded.js'
import type { Dice } from './dice.js'

type Table = RecordedSchema['tables'][number]
type Column = Table['columns'][number]

/** Few values of each type, so that keys collide and sorts tie. */
const POOLS: Partial<Record<ColumnType, readonly unknown[]>> = {
  string: ['a', 'A', 'b', 'b ', 'Cy', 'cy', 'é', 'e', '', 'zebra', 'elephant'],
  int32: [0, 1, 2, 3, 4, 5, 6, 7, -1],
  int64: ['1', '2', '-3', '9007199254740993', '9007199254740992'],
  double: [0, 0.5, -2.25, 3, 1000.125],
  decimal: ['0', '1.5', '-0.25', '10', '19.99', '12345678901234567.89'],
  boolean: [true, false],
  dateTime: ['2020-01-01T00:00:00', '2020-01-01T00:00:00.5', '1999-12-31T23:59:59', '2024-02-29T12:00:00'],
  guid: [
    '00000001-1111-2222-3333-44445555aaaa',
    'f0000001-1111-2222-3333-44445555aaaa',
    '00000001-f111-2222-3333-44445555aaaa',
  ],
}
const RULES = ['cascade', 'cascade', 'setNull', 'setDefault', 'none'] as const

export function valueFor(dice: Dice, { type }: Pick<Column, 'type'>, nullPercent = 12): unknown {
  return dice.chance(nullPercent) ? null : dice.pick(POOLS[type]!)
}

export function storedColumns(table: Table): Column[] {
  return table.columns.filter((column) => !column.expression)
}

function anyColumn(dice: Dice, name: string): Column {
  const type = dice.pick(['string', ...Object.keys(POOLS)] as ColumnType[])
  return {
    name,
    type,
    ...(dice.chance(15) && { allowNull: false }),
    ...(dice.chance(20) && { defaultValue: valueFor(dice, { type }, 0) }),
    ...(type === 'string' && dice.chance(40) && { maxLength: 5 }),
    ...(dice.chance(5) && { readOnly: true }),
  } as Column
}

function anyTable(dice: Dice, name: string, keyType: ColumnType): Table {
  const counted = keyType === 'int32' && dice.chance(30)
  const autoIncrement = dice.pick([
    { seed: -1, step: -1 },
    { seed: 1, step: 1 },
    { seed: 2, step: 3 },
  ])
  const id = { name: 'id', type: keyType, ...(counted && { autoIncrement }) } as Column
  return {
    name,
    columns: [id, { name: 'n', type: 'int32' }, anyColumn(dice, 'x'), anyColumn(dice, 'y')],
    ...(dice.chance(90) && { primaryKey: ['id'] }),
    ...(dice.chance(15) && { unique: [dice.pick([['x'], ['n', 'y']])] }),
  }
}

/** One to three tables in a chain, sometimes with a relation to itself, a composite key or computed columns. */
export function anySchema(dice: Dice): RecordedSchema {
  const keyType = dice.pick(['int32', 'int32', 'string'] as const)
  const tables = ['A', 'B', 'C']
    .slice(0, dice.pick([1, 1, 2, 2, 3]))
    .map((name) => anyTable(dice, name, keyType))
  const relations: NonNullable<RecordedSchema['relations']> = []
  const link = (parent: Table, child: Table, column: string): string => {
    const name = parent.name + child.name
    const extra = dice.chance(12) && parent !== child ? ['n'] : []
    const defaultValue = dice.chance(40) ? { defaultValue: valueFor(dice, { type: keyType }, 0) } : {}
    child.columns.splice(2, 0, { name: column, type: keyType, ...defaultValue } as Column)
    relations.push({
      name,
      parent: { table: parent.name, columns: ['id', ...extra] },
      child: { table: child.name, columns: [column, ...extra] },
      onDelete: dice.pick(RULES),
      onUpdate: dice.pick(RULES),
    })
    return name
  }
  if (dice.chance(15)) link(tables[0]!, tables[0]!, 'boss')
  tables.forEach((table, i) => {
    if (dice.chance(25)) table.columns.push({ name: 'twice', type: 'int32', expression: 'n * 2' })
    const parent = tables[i - 1]
    if (!parent) return
    const name = link(parent, table, 'up')
    const aggregate = dice.pick(['Sum', 'Count', 'Max', 'Min'])
    if (dice.chance(25))
      parent.columns.push({ name: 'total', type: 'int32', expression: `${aggregate}(Child(${name}).n)` })
    if (dice.chance(15)) table.columns.push({ name: 'above', type: 'int32', expression: `Parent(${name}).n` })
  })
  return { tables, relations }
}

export function anyValues(dice: Dice, table: Table, omittedPercent = 15): Record<string, unknown> {
  const given = storedColumns(table).filter(() => !dice.chance(omittedPercent))
  return Object.fromEntries(
    given.map((column) => [column.name, valueFor(dice, column, column.name === 'id' ? 2 : 12)]),
  )
}

/** Starting rows, of which `accepts` keeps those that satisfy the constraints. */
export function anyRows(
  dice: Dice,
  schema: RecordedSchema,
  accepts: (rows: RecordedRows) => boolean,
): RecordedRows {
  const rows: RecordedRows = {}
  for (const table of schema.tables) {
    const kept: Record<string, unknown>[] = (rows[table.name] = [])
    for (let tries = 0; tries < 25 && kept.length < 4; tries++) {
      kept.push(anyValues(dice, table, 0))
      if (!accepts(rows)) kept.pop()
    }
  }
  return rows
}
