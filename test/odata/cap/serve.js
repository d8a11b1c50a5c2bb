// Serves shop.cds, and the pages in a folder, on a throwaway database. It sends its address to its parent.
import cds from '@sap/cds'
import express from 'express'
import { startPostgres } from '../../../scripts/soak/postgres.js'

const [pages] = process.argv.slice(2)
const { hostname: host, port, username: user, pathname } = new URL(await startPostgres())
cds.env.features.ieee754compatible = true
cds.env.requires.auth = { kind: 'dummy' }
cds.env.requires.db = {
  impl: '@cap-js/postgres',
  kind: 'postgres',
  dialect: 'postgres',
  credentials: { host, port, user, database: pathname.slice(1) },
}
const model = await cds.load('shop.cds')
cds.model = cds.compile.for.nodejs(model)
await cds.deploy(model).to(await cds.connect.to('db'))

const app = express().use(express.static(pages))
const { Shop } = await cds.serve('all').from(model).in(app)
Shop.on('Named', ({ data }) => cds.ql.SELECT.from('Shop.Orders').where({ ShipName: data.name }))
Shop.on('Hurry', ({ data }) => cds.ql.UPDATE('Shop.Orders', data.order).with({ Rush: true }))
const server = app.listen(0, '127.0.0.1', () => process.send(`http://127.0.0.1:${server.address().port}`))
process.on('disconnect', () => process.exit())
