import { defineSchema } from 'rowbind'

export const contacts = defineSchema({
  tables: {
    Contacts: {
      columns: { ID: { type: 'int32', readOnly: true }, Name: { type: 'string' }, City: { type: 'string' } },
      primaryKey: ['ID'],
    },
  },
})

/** A `fetch` with just enough of the protocol for one table that is read whole, updated and followed. */
export function pretendLiveServer() {
  const cities = ['Oslo', 'Rome', 'Lyon', 'Porto', 'Ghent']
  const rows = ['Bistro', 'Delicatessen', 'Market', 'Pantry']
    .flatMap((kind) =>
      ['Alder', 'Bramble', 'Copper', 'Dune', 'Ember', 'Fjord'].map((name) => `${name} ${kind}`),
    )
    .map((Name, i) => ({ ID: i + 1, Name, City: cities[i % cities.length] }))
  const streams = new Set<(notices: object[]) => void>()
  let position = 0

  function follow(): Response {
    let send: (notices: object[]) => void
    const body = new ReadableStream({
      start(controller) {
        send = (notices) =>
          controller.enqueue(new TextEncoder().encode(`data: ${JSON.stringify({ position, notices })}\n\n`))
        streams.add(send)
        send([{ table: 'Contacts' }])
      },
      cancel: () => void streams.delete(send),
    })
    return new Response(body, { headers: { 'Content-Type': 'text/event-stream' } })
  }

  function save(changes: { key: { ID: number }; values: object }[]): Response {
    const saved = changes.map(({ key, values }) => Object.assign(rows[key.ID - 1]!, values))
    position++
    for (const send of streams)
      send([{ table: 'Contacts', columns: ['ID'], keys: saved.map(({ ID }) => [ID]) }])
    return Response.json({ rows: saved })
  }

  return (url: string, { body }: RequestInit): Response => {
    if (url.endsWith('/live')) return follow()
    if (url.endsWith('/save')) return save(JSON.parse(body as string).changes)
    return Response.json({ columns: ['ID', 'Name', 'City'], rows: rows.map(Object.values), position })
  }
}
