import { useState } from 'react'
import { DataSet, defineSchema, UndoHistory } from 'rowbind'
import { useBindingSource } from 'rowbind/react'
import { useExposed } from './shop.js'

const schema = defineSchema({
  tables: {
    Staff: {
      displayMember: 'Name',
      columns: {
        ID: { type: 'int32', autoIncrement: { seed: -1, step: -1 } },
        Name: { type: 'string', allowNull: false },
        BossID: { type: 'int32', caption: 'Reports to' },
        Position: { type: 'int32' },
        Team: { type: 'string' },
        Land: { type: 'string', caption: 'Country' },
        CityID: { type: 'int32', caption: 'City' },
        Pay: { type: 'decimal', scale: 2 },
        Left: { type: 'date', caption: 'Left on' },
        Notes: { type: 'string' },
      },
      primaryKey: ['ID'],
    },
    Cities: {
      columns: { CityID: { type: 'int32' }, Name: { type: 'string' }, Land: { type: 'string' } },
      primaryKey: ['CityID'],
    },
  },
  relations: {
    Reports: {
      parent: { table: 'Staff', columns: ['ID'] },
      child: { table: 'Staff', columns: ['BossID'] },
      onDelete: 'none',
    },
    Homes: {
      parent: { table: 'Cities', columns: ['CityID'] },
      child: { table: 'Staff', columns: ['CityID'] },
      onDelete: 'none',
    },
  },
})

const CITIES = [
  { CityID: 1, Name: 'Lyon', Land: 'France' },
  { CityID: 2, Name: 'Nantes', Land: 'France' },
  { CityID: 3, Name: 'Porto', Land: 'Portugal' },
  { CityID: 4, Name: 'Lisbon', Land: 'Portugal' },
]
const NAMES = ['Ada', 'Bruno', 'Carmen', 'Dev', 'Elif', 'Farid', 'Greta', 'Hugo']
const TEAMS = ['Sales', 'Support', 'Sales', null]
const NOTE = 'Looks after the accounts in the north, and trains those who are new to the team. '

/** Ada heads the firm, and everyone has up to three people under them. */
function openFirm(count: number) {
  const firm = new DataSet(schema)
  firm.tables.Cities.load(CITIES)
  firm.tables.Staff.load(
    Array.from({ length: count }, (_, i) => ({
      ID: i + 1,
      Name: NAMES[i % 8]! + (i < 8 ? '' : ` ${i + 1}`),
      BossID: i === 0 ? null : Math.ceil(i / 3),
      Position: i + 1,
      Team: TEAMS[i % 4]!,
      Land: CITIES[i % 4]!.Land,
      CityID: (i % 4) + 1,
      Pay: 1000 * (8 - (i % 8)),
      Left: i === 3 ? '2025-06-30' : null,
      Notes: NOTE.repeat((i * 7) % 5).trim(),
    })),
  )
  return { firm, history: new UndoHistory(firm) }
}

export function useStaff(count = 8) {
  const [{ firm, history }] = useState(() => openFirm(count))
  const staff = useBindingSource(firm, 'Staff')
  useExposed({ firm, staff })
  return { staff, history, cities: firm.tables.Cities }
}
