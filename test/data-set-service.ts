import { DataSet } from '../src/data/data-set.js'
import { readXml, writeXml, writeXmlSchema } from '../src/xml/index.js'

const bare = (xml) => xml.replace(/^<\?xml.*\?>/, '')
const serialised = (ds) => bare(writeXmlSchema(ds)) + bare(writeXml(ds, { mode: 'diffGram' }))
const envelope = (body) =>
  `<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/"><soap:Body>${body}</soap:Body></soap:Envelope>`

export const fault = (message) =>
  new Response(
    envelope(`<soap:Fault><faultstring>${message}\n   at Service.Save()</faultstring></soap:Fault>`),
    { status: 500 },
  )

/** A service over `db` that saves as DataAdapter.Update does: row by row, with no transaction. */
export function mockService(db) {
  const service = {
    requests: [],
    continueOnError: false,
    /** Gives a row's error. If any row has one, nothing is saved. */
    check: undefined,
    /** Replaces the reply to the next save, after the work is done. */
    nextReply: undefined,
    async fetch(url, init) {
      service.requests.push({ url, ...init })
      const isSoap = init.body?.includes('Envelope')
      const reply = (ds) =>
        new Response(
          isSoap
            ? envelope(`<Response><Result>${serialised(ds)}</Result></Response>`)
            : `<DataSet>${serialised(ds)}</DataSet>`,
        )
      if (!init.body?.includes('diffgram')) return reply(db)
      const changes = new DataSet()
      readXml(changes, init.body)
      for (const table of service.check ? Object.values(changes.tables) : [])
        for (const row of table.select()) row.rowError = service.check(row)
      if (changes.hasErrors) return reply(changes)
      for (const table of Object.values(changes.tables)) {
        for (const row of [...table.rows]) {
          try {
            apply(db.getTable(table.name), row)
          } catch (error) {
            if (!service.continueOnError) return fault(error.message)
            row.rowError = error.message
          }
        }
      }
      const { nextReply } = service
      service.nextReply = undefined
      return nextReply ? nextReply() : reply(changes)
    },
  }
  return service
}

function apply(table, row) {
  const stored = table.columns.filter((column) => !column.expression && !column.autoIncrement)
  const values = (from, version) =>
    Object.fromEntries(stored.map(({ name }) => [name, from.get(name, version)]))
  if (row.rowState === 'added') {
    const added = table.add(values(row, 'current'))
    for (const { name } of table.primaryKey) row.set(name, added.get(name))
  } else {
    const found = table.find(...table.primaryKey.map(({ name }) => row.get(name, 'original')))
    if (!found || JSON.stringify(values(found, 'current')) !== JSON.stringify(values(row, 'original'))) {
      throw new Error('Concurrency violation')
    }
    if (row.rowState === 'deleted') found.delete()
    else for (const [name, value] of Object.entries(values(row, 'current'))) found.set(name, value)
  }
  table.dataSet.acceptChanges()
  row.acceptChanges()
}
