// Times the readers and writers on a generated file: node --import tsx src/sheets/testing/measure.ts MEGABYTES
import { DataTable } from 'rowbind'
import { readCsv, readXlsx, writeCsv, writeXlsx } from 'rowbind/sheets'

const megabytes = Number(process.argv[2] ?? 20)

const table = new DataTable('Deliveries', {
  columns: {
    ID: { type: 'int32' },
    Customer: { type: 'string' },
    Day: { type: 'date' },
    Price: { type: 'decimal' },
    Quantity: { type: 'int16' },
    Note: { type: 'string' },
    Paid: { type: 'boolean' },
  },
  primaryKey: ['ID'],
})

function line(n) {
  const day = new Date(9e11 + (n % 9000) * 864e5).toISOString().slice(0, 10)
  const price = (((n * 7919) % 1e6) / 100).toFixed(2)
  return `${n},Customer ${n % 5000},${day},${price},${n % 100},"Delivered to dock ${n}, signed for",${n % 2 === 0}\n`
}

function sample() {
  const bytes = Buffer.alloc(megabytes * 1e6 + 200)
  let size = bytes.write(`${table.columns.map(({ name }) => name)}\n`)
  for (let n = 0; size < megabytes * 1e6; n++) size += bytes.write(line(n), size)
  return bytes.subarray(0, size)
}

async function measure(label, action) {
  const start = process.cpuUsage()
  const result = await action()
  const { user, system } = process.cpuUsage(start)
  const peak = Math.round(process.resourceUsage().maxRSS / 1024)
  console.log(`${label}: ${((user + system) / 1e6).toFixed(1)} s of processor time, peak so far ${peak} MB`)
  return result
}

const file = sample()
const { added } = await measure('readCsv', () => readCsv(table, file))
console.log(`${added} rows`)
await measure('writeCsv', () => writeCsv(table))
if (megabytes <= 50) {
  const workbook = await measure('writeXlsx', () => writeXlsx(table))
  await measure('readXlsx', () => readXlsx(table.clone(), workbook))
}
