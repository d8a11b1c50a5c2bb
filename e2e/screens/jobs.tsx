import { DataSet, defineSchema, RestAdapter } from 'rowbind'
import { DataGrid, useBindingSource } from 'rowbind/react'

const ID = { type: 'int32', autoIncrement: { seed: -1, step: -1 } } as const
const text = { type: 'string' } as const

export const schema = defineSchema({
  tables: {
    Towns: { columns: { ID, Name: text }, primaryKey: ['ID'] },
    Jobs: {
      columns: {
        ID,
        Name: { ...text, allowNull: false },
        Note: text,
        Fee: { type: 'decimal', scale: 2 },
        Town: { type: 'int32' },
        Paid: { type: 'boolean', allowNull: false, defaultValue: false },
      },
      primaryKey: ['ID'],
    },
    Steps: { columns: { ID, Job: { type: 'int32' }, Task: text }, primaryKey: ['ID'] },
  },
  relations: {
    JobSteps: { parent: { table: 'Jobs', columns: ['ID'] }, child: { table: 'Steps', columns: ['Job'] } },
  },
})
export const ds = new DataSet(schema)
export const { Towns, Jobs, Steps } = ds.tables

export const jobOf = (ID: number) => ({
  ID,
  Name: `job${ID}`,
  Note: `note${ID}`,
  Fee: '1',
  Town: 1,
  Paid: false,
})

Towns.load(['Bergen', 'Porto', 'Turku', 'Turku'].map((Name, i) => ({ ID: i + 1, Name })))
Jobs.load(Array.from({ length: 60 }, (_, i) => jobOf(i + 1)))
Steps.load([{ ID: 1, Job: 2, Task: 'sweep' }])

let lastKey = 5000
export const adapter = new RestAdapter(ds, {
  transport: {
    fetch: async () => ({ rows: [] }),
    async save({ changes }) {
      await new Promise((resolve) => setTimeout(resolve, 5))
      const keyed = (row) => row && (row.ID < 0 ? { ...row, ID: ++lastKey } : row)
      return changes.map(({ current }) => ({ status: 'saved', row: keyed(current) }))
    },
  },
})

/** Lets a test reach things by name. */
export const expose = (things: object) => void Object.assign(window, things)
expose({ ds, adapter, Jobs })

export const columns = [
  { mappingName: 'Name' },
  { mappingName: 'Note' },
  { mappingName: 'Fee', format: 'N2' },
  { mappingName: 'Town', lookup: { dataSource: Towns } },
] as const

export function useJobs() {
  const jobs = useBindingSource(ds, 'Jobs')
  expose({ jobs })
  return jobs
}

export function JobGrid(props: object) {
  return <DataGrid dataSource={useJobs()} columns={columns} aria-label="Jobs" height={300} {...props} />
}
