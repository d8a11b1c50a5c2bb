import { DataSet, DataView, defineSchema } from 'rowbind'
import { readCsv, writeCsv, writeXlsx } from 'rowbind/sheets'

const ds = new DataSet(defineSchema({ tables: { Items: { columns: { Name: { type: 'string' } } } } }))
const { Items } = ds.tables

readCsv(Items, '', { columns: { Artikel: 'Name', Notiz: null } })
// @ts-expect-error: no such column
readCsv(Items, '', { columns: { Artikel: 'Nmae' } })

writeCsv(new DataView(Items), { columns: ['Name', { mappingName: 'Name', headerText: 'Again' }] })
writeCsv(Items.select(), { columns: ['Name'] })
// @ts-expect-error: no such column
writeCsv(Items, { columns: ['Nmae'] })
// @ts-expect-error: no such column
writeCsv(new DataView(Items), { columns: [{ mappingName: 'Nmae' }] })

void writeXlsx(ds)
// @ts-expect-error: no such column
void writeXlsx(Items, { columns: ['Nmae'] })
