import 'server-only'
import { headers } from 'next/headers'
import { redirect } from 'next/navigation'
import { DataSet, RestAdapter, where } from 'rowbind'
import { createDataHandler } from 'rowbind/server'
import { database } from './database'
import { shop } from './schema'
import { userOf } from './session'

async function createHandler() {
  return createDataHandler({
    db: await database(),
    schema: shop,
    basePath: '/api',
    live: true,
    identify: async (request) => String((await userOf(request.headers))?.id),
    async authorize(request) {
      const user = await userOf(request.headers)
      if (!user) return null
      const own = where`EmployeeID = ${user.id}`
      const ofOwn = where`Parent(OrderLines).EmployeeID = ${user.id}`
      return {
        Products: { read: true, write: true },
        Orders: { read: own, write: own },
        Lines: { read: ofOwn, write: ofOwn },
      }
    },
  })
}

let handler: ReturnType<typeof createHandler> | undefined

export async function handle(request: Request): Promise<Response> {
  return (await (handler ??= createHandler()))(request)
}

/** For a server component: who is signed in, and an adapter that calls the handler as them, with no network. */
export async function signedIn() {
  const asked = await headers()
  const user = (await userOf(asked)) ?? redirect('/sign-in')
  const adapter = new RestAdapter(new DataSet(shop), {
    url: 'http://localhost/api',
    headers: { Cookie: asked.get('Cookie') ?? '' },
    fetch: (url, init) => handle(new Request(url, init)),
  })
  return { user, adapter }
}
