import { DataSet } from '../../data/contract.js'
import { RUN_PATH, SAVE_PATH, STUDIO_PATHS } from '../../protocol/contract.js'
import { definitionsOf } from '../../server/contract.js'
import { RowbindError } from '../../values/contract.js'
import { readAll } from '../files.js'
import { Folder } from './folder.js'
import { problem } from './http.js'
import type { OpenSource } from './open-source.js'

const WRITES: readonly string[] = [
  STUDIO_PATHS.data + SAVE_PATH,
  STUDIO_PATHS.data + RUN_PATH,
  STUDIO_PATHS.file,
]

/** What the studio answers to a request that has its token. */
export function studioRoutes({
  session,
  handle,
  protectedFile,
}: OpenSource): (request: Request) => Promise<Response> {
  const folder = new Folder(session.folder, protectedFile)
  return async (request) => {
    const { pathname, searchParams } = new URL(request.url)
    if (session.readOnly && WRITES.includes(pathname))
      return problem(403, 'Forbidden', 'The studio was started with --read-only, and writes nothing.')
    if (pathname === STUDIO_PATHS.session) return Response.json(session)
    if (handle && pathname.startsWith(`${STUDIO_PATHS.data}/`)) return handle(request)
    if (!request.body || (pathname !== STUDIO_PATHS.sql && pathname !== STUDIO_PATHS.file))
      return problem(404, 'NotFound', 'Nothing is here.')
    try {
      const bytes = await readAll(request.body)
      if (pathname === STUDIO_PATHS.file)
        return Response.json(
          await folder.write(searchParams.get('name') ?? '', bytes, searchParams.has('replace')),
        )
      const { core } = DataSet.fromJSON(Buffer.from(bytes).toString())
      return Response.json(
        definitionsOf(core)
          .map((statement) => `${statement};\n`)
          .join('\n'),
      )
    } catch (error) {
      if (!(error instanceof RowbindError)) throw error
      return problem(400, error.code, error.message)
    }
  }
}
