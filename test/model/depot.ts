import { defineSchema } from 'rowbind'

const ID = { type: 'int32', autoIncrement: { seed: -1, step: -1 } } as const
const [text, whole] = [{ type: 'string' }, { type: 'int32' }] as const
// A row keeps its Tag for life, and no constraint guards it, so a row that is saved twice shows.
const written = { Tag: text, Name: text, Note: text }

/** A key that people choose, a generated one, one that holds its parent's, and a table that refers to itself. */
export const depot = defineSchema({
  name: 'Depot',
  tables: {
    Teams: { columns: { Code: text, ...written }, primaryKey: ['Code'] },
    People: { columns: { ID, Boss: whole, ...written }, primaryKey: ['ID'] },
    Jobs: { columns: { ID, Team: text, ...written }, primaryKey: ['ID'] },
    Tasks: { columns: { Job: whole, No: whole, ...written }, primaryKey: ['Job', 'No'] },
  },
  relations: {
    TeamJobs: { parent: { table: 'Teams', columns: ['Code'] }, child: { table: 'Jobs', columns: ['Team'] } },
    JobTasks: { parent: { table: 'Jobs', columns: ['ID'] }, child: { table: 'Tasks', columns: ['Job'] } },
    Reports: {
      parent: { table: 'People', columns: ['ID'] },
      child: { table: 'People', columns: ['Boss'] },
      onDelete: 'setNull',
    },
  },
  commands: { Hire: { parameters: { tag: text } } },
})

export type Table = keyof typeof depot.tables
export type Values = Record<string, string | number | null>
export type Rows = Record<Table, Values[]>

export const TABLES: readonly Table[] = ['Teams', 'People', 'Jobs', 'Tasks']

/** Each child table's column, with the table and the column that it refers to. */
export const PARENTS: Partial<Record<Table, readonly [column: string, table: Table, key: string]>> = {
  People: ['Boss', 'People', 'ID'],
  Jobs: ['Team', 'Teams', 'Code'],
  Tasks: ['Job', 'Jobs', 'ID'],
}

/** The part of a key that people choose. */
export const CHOSEN_KEYS: Partial<Record<Table, string>> = { Teams: 'Code', Tasks: 'No' }

export const tagged = (Tag: string) => ({ Tag, Name: `${Tag} name`, Note: `${Tag} note` })

/** Generated keys go on from here. */
export const LAST_ID = 3

export const FIRST_ROWS: Rows = {
  Teams: [
    { Code: 'A', ...tagged('teamA') },
    { Code: 'B', ...tagged('teamB') },
  ],
  People: [
    { ID: 1, Boss: null, ...tagged('person1') },
    { ID: 2, Boss: 1, ...tagged('person2') },
  ],
  Jobs: [
    { ID: 1, Team: 'A', ...tagged('job1') },
    { ID: 2, Team: 'A', ...tagged('job2') },
    { ID: 3, Team: 'B', ...tagged('job3') },
  ],
  Tasks: [
    { Job: 1, No: 1, ...tagged('task1') },
    { Job: 1, No: 2, ...tagged('task2') },
    { Job: 3, No: 1, ...tagged('task3') },
  ],
}

export function byTable<T>(valueOf: (table: Table) => T): Record<Table, T> {
  return Object.fromEntries(TABLES.map((table) => [table, valueOf(table)])) as Record<Table, T>
}
