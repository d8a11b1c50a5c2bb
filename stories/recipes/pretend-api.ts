type Item = Record<string, unknown>

/** A `fetch` that answers as an ordinary REST API at /api/books would, and tells `log` of each request. */
export function pretendApi(log?: (line: string) => void) {
  const books = new Map<number, Item>([
    [1, { id: 1, title: 'Middlemarch', price: 9.5 }],
    [2, { id: 2, title: 'Moby-Dick', price: 12 }],
    [3, { id: 3, title: 'Persuasion', price: 7.25 }],
  ])
  let lastId = books.size

  function answer(method: string, id: number, sent: Item): Response {
    if (method === 'GET' && !id) return Response.json([...books.values()])
    if (id && !books.has(id)) return Response.json({ message: 'No such book' }, { status: 404 })
    if (method === 'GET') return Response.json(books.get(id))
    if (method === 'DELETE') return Response.json(books.delete(id))
    if (Number(sent.price) < 0)
      return Response.json({ errors: { price: 'A price cannot be negative' } }, { status: 422 })
    const book = { ...books.get(id), ...sent, id: id || ++lastId }
    books.set(book.id, book)
    return Response.json(book, { status: id ? 200 : 201 })
  }

  return async (url: string, { method = 'GET', body }: RequestInit = {}): Promise<Response> => {
    const id = Number(/books\/(\d+)/.exec(url)?.[1] ?? 0)
    const response = answer(method, id, JSON.parse(String(body ?? '{}')))
    log?.(`${response.status} ${method} ${url} ${body ?? ''}`)
    return response
  }
}
