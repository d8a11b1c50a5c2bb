// One cold client: it reads the whole table, then changes some rows and saves them.
import { DataSet, RestAdapter } from 'rowbind'
import type { Line } from '../support/lines.js'
import { checksumOf, expectEqual, type Samples } from '../support/sample.js'
import { linesAlone } from '../support/schema.js'

const [side, url, changes] = process.argv.slice(2)
const changeCount = Number(changes)

async function timed<Result>(action: () => Promise<Result>): Promise<[milliseconds: number, result: Result]> {
  gc!()
  const start = performance.now()
  const result = await action()
  return [performance.now() - start, result]
}

async function withRowbind(): Promise<Samples> {
  const dataSet = new DataSet(linesAlone)
  const { Lines } = dataSet.tables
  const adapter = new RestAdapter(dataSet, { url: url! })
  let firstAt: number | undefined
  dataSet.subscribe(() => void (Lines.rows.count > 0 && (firstAt ??= performance.now())))
  const [fill, start] = await timed(async () => {
    const start = performance.now()
    await adapter.fill('Lines')
    return start
  })
  for (let id = 1; id <= changeCount; id++) Lines.find(id)!.Quantity! += 1
  const [save] = await timed(() => adapter.save())
  expectEqual(dataSet.hasChanges(), false, 'hasChanges after the save')
  return {
    fill: { value: fill, rows: checksumOf(Lines.rows) },
    fillFirst: { value: firstAt! - start },
    saveMany: { value: save },
  }
}

async function byHand(): Promise<Samples> {
  const address = `${url}/by-hand`
  const [fill, lines] = await timed(async () => (await (await fetch(address)).json()) as Line[])
  const changes = lines.slice(0, changeCount).map((line) => ({ original: line, Quantity: line.Quantity + 1 }))
  const [save, status] = await timed(async () => {
    const response = await fetch(address, { method: 'POST', body: JSON.stringify(changes) })
    await response.json()
    return response.status
  })
  expectEqual(status, 200, "The save's status")
  return {
    fill: { value: fill, rows: checksumOf(lines) },
    fillFirst: { value: fill },
    saveMany: { value: save },
  }
}

// A browser has its network code loaded already, and Node loads it at the first call.
await (await fetch(`${url}/ready`)).text()
console.log(JSON.stringify(await (side === 'ours' ? withRowbind() : byHand())))
